namespace PoissonPlatform.Studies.Structure;

/// <summary>How an expression depends on some variables.</summary>
internal enum Degree
{
    Constant,
    Linear,
    Curved,
}

/// <summary>Reads from the form of an expression, through formulas and outputs, whether it is linear in some variables.</summary>
internal sealed class Linearity
{
    private readonly Func<Expr, bool> isVariable;
    private readonly Dictionary<string, Expr> definitions = [];
    private readonly Dictionary<string, Degree> known = [];

    public Linearity(Model model, Func<Expr, bool> isVariable)
    {
        this.isVariable = isVariable;
        var declared = model.Declarations.Select(declaration => declaration.Name).ToHashSet();
        foreach (var output in model.Outputs.Where(output => !declared.Contains(output.Name)))
            definitions[output.Name] = output.Value;
        foreach (var formula in model.Formulas) definitions[formula.Name] = formula.Value;
        foreach (var flow in model.Flows) definitions[flow.Name] = flow.Rate;
    }

    public Degree Of(Expr expr) => isVariable(expr) ? Degree.Linear : expr switch
    {
        Reference read => Of(read.Name),
        Call { Function: Function.Add or Function.Subtract or Function.Negate } => Highest(expr.Arguments),
        Call { Function: Function.Multiply } or Draw { Distribution: "poisson" or "binomial" } =>
            (Degree)Math.Min(expr.Arguments.Sum(factor => (int)Of(factor)), (int)Degree.Curved),
        Call { Function: Function.If } => Of(expr.Arguments[0]) == Degree.Constant ? Highest(expr.Arguments) : Degree.Curved,
        Call { Function: Function.Power, Arguments: [var root, Number { Value: 1 }] } => Of(root),
        Call { Function: Function.Divide or >= Function.Pulse and not Function.Peak } =>
            Highest(expr.Arguments.Skip(1)) == Degree.Constant ? Of(expr.Arguments[0]) : Degree.Curved,
        _ => Highest(expr.Arguments) == Degree.Constant ? Degree.Constant : Degree.Curved,
    };

    /// <summary>Whether an expression is 0 whenever a name is, because that is one of its factors.</summary>
    public bool VanishesWith(Expr expr, string name) => expr switch
    {
        Reference read => read.Name == name || (definitions.TryGetValue(read.Name, out var value) && VanishesWith(value, name)),
        Call { Function: Function.Multiply or Function.Min } => expr.Arguments.Any(factor => VanishesWith(factor, name)),
        Call { Function: Function.Add or Function.Subtract } => expr.Arguments.All(term => VanishesWith(term, name)),
        Call { Function: Function.Divide or Function.Power or Function.Sqrt } => VanishesWith(expr.Arguments[0], name),
        _ => false,
    };

    private Degree Of(string name)
    {
        if (known.TryGetValue(name, out var degree)) return degree;
        if (!definitions.TryGetValue(name, out var value)) return Degree.Constant;

        // A formula may read its own past, which adds nothing to its degree.
        known[name] = Degree.Constant;
        return known[name] = Of(value);
    }

    private Degree Highest(IEnumerable<Expr> terms) => terms.Select(Of).DefaultIfEmpty().Max();
}
