using PoissonPlatform.Kernel.Checking;

namespace PoissonPlatform.Kernel;

/// <summary>
/// Checks the structure of a model from any source, and no value. Afterwards every name resolves, every call has the right
/// number of arguments, no expression is too deep to recurse through, and nothing is defined by itself.
/// </summary>
internal static class ModelChecker
{
    /// <summary>Throws one <see cref="ModelException"/> with the mistakes found.</summary>
    public static void Check(Model model, PluginSet plugins)
    {
        var findings = new Findings();
        var expressions = model.Expressions();
        SizeCheck.Run(model, expressions, findings);
        findings.ThrowIfAny();

        var names = new Names(model, findings);
        new ExpressionCheck(names, plugins, findings).Run(expressions);
        new ConnectionCheck(names, findings).Run(model);
        ProcessCheck.Run(model, names, findings);
        foreach (var table in model.Tables) TableCheck.Run(table, findings);
        new LoopCheck(model, names, findings).Run();
        findings.ThrowIfAny();
    }
}
