namespace PoissonPlatform.Plugins.Importers.Pos;

/// <summary>
/// Works out the numbers that are needed while a file is read. A param that goes into one is marked as fixed,
/// because a later change to it could not reach what was built from it.
/// </summary>
internal sealed class Constants(Expander expander)
{
    private readonly Dictionary<string, (double Value, string Purpose)> used = [];

    public Parameter Mark(Parameter parameter) => used.TryGetValue(parameter.Name, out var use)
        ? parameter with { FixedBecause = parameter.FixedBecause ?? $"it decides {use.Purpose}" }
        : parameter;

    /// <summary>Whether an expression can be worked out without fixing any further param.</summary>
    public bool IsSettled(Expr expr) => expr.Walk().All(node =>
        node is Number || (node is Call call && IsPure(call))
            || (node is Reference reference && used.ContainsKey(reference.Name)));

    public double Evaluate(Expr expr, string purpose) => expr switch
    {
        Number number => number.Value,
        Reference reference => Read(reference, purpose),
        Call call when IsPure(call) => Evaluator.Apply(call.Function, Arguments(call, purpose)),
        _ => throw NotConstant(expr, purpose),
    };

    private static bool IsPure(Call call) => Evaluator.IsPure(call.Function, call.Arguments.Length);

    private static ModelException NotConstant(Expr expr, string purpose) =>
        new($"Only numbers, indices and constant params can decide {purpose}, and this is none of them.", expr.Place);

    private double[] Arguments(Call call, string purpose)
    {
        Budget.EnsureStack(call.Place);
        return [.. call.Arguments.Select(argument => Evaluate(argument, purpose))];
    }

    private double Read(Reference reference, string purpose)
    {
        var name = reference.Name;
        if (used.TryGetValue(name, out var known)) return known.Value;
        var found = expander.FamilyOf(name, output: false)?.Find(name)
            ?? expander.FamilyOf(name.Split('[')[0], output: false)?.Find(name);
        if (found is not var (statement, element))
        {
            var advice = Spelling.Suggest(name, expander.Names.Concat(expander.Dims.Names));
            throw new ModelException($"'{name}' is not a declared index, label, dim or param.{advice}", reference.Place);
        }

        if (statement.Keyword != "param") throw NotConstant(reference, purpose);
        var value = expander.Resolve(name, reference.Place!, () =>
            Evaluate(((Parameter)statement.Build(element)).Value, purpose));
        used[name] = (value, purpose);
        return value;
    }
}
