using System.Reflection;
using System.Security;
using System.Text;
using PoissonPlatform.Kernel;

namespace PoissonPlatform.Plugins.Importers.Tests.StockAndFlow;

/// <summary>Builds small XMILE and Insight Maker files, with the model on line 2, and runs them from 0 to 4.</summary>
internal static class Files
{
    private static readonly PluginSet Plugins =
        PluginSet.From(Assembly.Load("PoissonPlatform.Plugins.Samplers"), Assembly.Load("PoissonPlatform.Plugins.Delays"));

    public static string XmileText(string variables, string more = "", string specs = "><dt>1</dt>") =>
        $"<xmile><sim_specs {specs}<start>0</start><stop>4</stop></sim_specs>\n"
        + $"<model><variables>{variables}</variables></model>{more}</xmile>";

    public static Model ReadXmile(string variables, string more = "", string specs = "><dt>1</dt>") =>
        Read(new XmileImporter(), "m.xmile", XmileText(variables, more, specs));

    public static string Part(string kind, string name, string equation, string more = "") =>
        $"<{kind} name='{name}'><eqn>{SecurityElement.Escape(equation)}</eqn>{more}</{kind}>";

    public static string InsightText(string primitives, string macros = "") =>
        $"<InsightMakerModel><root><Setting TimeStart='0' TimeLength='4' TimeStep='0.5' TimeUnits='Weeks' "
        + $"Macros='{Escaped(macros)}'/>\n"
        + $"{primitives}</root></InsightMakerModel>";

    public static Model ReadInsight(string primitives, string macros = "", string name = "m.insightmaker") =>
        Read(new InsightMakerImporter(), name, InsightText(primitives, macros));

    public static string Variable(string name, string equation, string more = "") =>
        $"<Variable id='{name}' name='{name}' Equation='{Escaped(equation)}' {more}/>";

    public static string Stock(string name, string start, string more = "") =>
        $"<Stock id='{name}' name='{name}' InitialValue='{start}' {more}/>";

    public static string Flow(string name, string from, string to, string rate) =>
        $"<Flow id='{name}' name='{name}' FlowRate='{Escaped(rate)}'><mxCell source='{from}' target='{to}'/></Flow>";

    public static Model Read(IImporter importer, string name, string text) =>
        importer.Read(new ModelFile(name, Encoding.UTF8.GetBytes(text)));

    public static RunResult Run(Model model, Method? method = null, int replications = 1) => Simulation.Prepare(
        model, new RunSettings
        {
            Method = method,
            Replications = replications,
            Seed = 1,
            Threads = 1,
            Every = 1,
            Record = ["all"]
        }, Plugins).Run();

    /// <summary>Checks the values at the times 0 to 4, in the model and in its conversion to .pos.</summary>
    public static void Follows(Model model, string name, params double[] expected)
    {
        var text = new MemoryStream();
        new PosWriter().Write(model, text);
        foreach (var each in new[] { model, new PosImporter().Read(new ModelFile("m.pos", text.ToArray())) })
            Assert.Equal(expected, Run(each).Series![name].Mean.ToArray(), (a, b) => Math.Abs(a - b) < 1e-9);
    }

    public static void IsRefused(Func<Model> read, string construct)
    {
        var problem = Assert.Throws<ModelException>(read).Problems[0];
        Assert.Contains(construct, problem.Cause, StringComparison.Ordinal);
        Assert.Equal(2, problem.Place!.Line);
    }

    private static string Escaped(string text) => SecurityElement.Escape(text).Replace("\n", "&#10;", StringComparison.Ordinal);
}
