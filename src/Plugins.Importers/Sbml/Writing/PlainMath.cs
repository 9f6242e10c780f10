namespace PoissonPlatform.Plugins.Importers.Sbml;

/// <summary>Rewrites our functions and tables in terms of those that SBML's MathML has.</summary>
internal sealed class PlainMath(Model model, FreshNames fresh)
{
    private readonly Definitions definitions = new(model);
    private readonly Dictionary<Expr, Parameter> initials = new(ReferenceEqualityComparer.Instance);
    private readonly Budget budget = new();

    public static Model Of(Model model, FreshNames fresh)
    {
        var plain = new PlainMath(model, fresh);
        var rewritten = model.Rewrite((expr, owner) => expr.Rewrite(node => plain.Counted(plain.Replace(node, owner), node)));
        return rewritten with { Parameters = [.. rewritten.Parameters, .. plain.initials.Values], Tables = [] };
    }

    // Most replacements use an argument several times, so nested ones multiply.
    private Expr Counted(Expr replacement, Expr node) =>
        ReferenceEquals(replacement, node) ? node : budget.Use(replacement, node.Place ?? new Place(model.Name, 1, 1));

    private Expr Replace(Expr node, object owner) => node switch
    {
        Opaque opaque => throw Unholdable.Refusal(owner, $"it calls the C# code '{opaque.Name}'"),
        TimeStep => model.Time.Step ?? throw Unholdable.Refusal(owner, "it reads dt, and the model gives no step"),
        Draw draw => PlainDraws.Of(draw) ?? throw Unholdable.Refusal(owner, $"the distrib package cannot draw '{draw}'"),
        Call { Function: Function.Initial, Arguments: [var x] } => owner is Parameter or State ? x : Initial(x),
        Call { Function: Function.Peak or Function.TimeAverage or Function.Total } when owner is Output or Model => node,
        Call call when Operators.Direct.ContainsValue(call.Function) || call.Function is Function.If or Function.Negate => node,
        Call or Lookup when node.Arguments.Any(x => x.Contains(inner => inner is Draw)) => WithDraw(node, owner),
        Lookup lookup => Interpolation((Table)definitions.Find(lookup.Table)!, lookup.Arguments[0]),
        Call call => Spelt(call) ?? throw Unholdable.Refusal(owner, $"SBML has no '{Signature.Of(call.Function).Name}'"),
        _ => node,
    };

    // A drawn half has no chance, so rounding it needs no second look at its sign.
    private static Call WithDraw(Expr node, object owner) => node is Call { Function: Function.Round, Arguments: [var x] }
        ? new Call(Function.Floor, x + 0.5)
        : throw Unholdable.Refusal(owner, $"in SBML '{node}' would be drawn more than once");

    private Expr? Spelt(Call call) => (call.Function, call.Arguments) switch
    {
        (Function.Round, [var x]) => If(x < 0, new Call(Function.Ceil, x - 0.5), new Call(Function.Floor, x + 0.5)),
        (Function.Mod, [var x, var y]) => x - y * new Call(Function.Floor, x / y),
        (Function.Atan2, [var y, var x]) => If(
            x.Is(0), If(y.Is(0), 0, If(y < 0, -Math.PI / 2, Math.PI / 2)),
                new Call(Function.Atan, y / x) + If(x > 0, 0, If(y < 0, -Math.PI, Math.PI))),
        (Function.Step, [var height, var at]) => If(new Now() >= at, height, 0),
        (Function.Ramp, [var slope, var from]) => If(new Now() >= from, slope * (new Now() - from), 0),
        (Function.Lag, [var x, var wait, var start]) => If(new Now() < wait, Initial(start), new Call(Function.Lag, x, wait)),
        (Function.Lag, [var x, var wait]) => ReadsTime(x) ? If(new Now() < wait, Initial(x), call) : call,
        _ => null,
    };

    // Before the start SBML lets the time run on backwards, where we hold the first value.
    private bool ReadsTime(Expr expr) => Definitions.Reach(expr, definitions.AtStart).Any(node => node is Now);

    private Expr Initial(Expr x)
    {
        if (!definitions.Varies(x)) return x;
        if (!initials.TryGetValue(x, out var held))
            initials[x] = held = new Parameter(fresh.Like(x is Reference read ? $"initial_{read.Name}" : "initial"), x);
        return new Reference(held.Name);
    }

    private static Expr Interpolation(Table table, Expr x)
    {
        Expr Before(int i) => i == 0 || table.Steps
            ? table.Values[Math.Max(i - 1, 0)]
            : table.Values[i - 1]
                + (table.Values[i] - table.Values[i - 1]) * (x - table.X[i - 1]) / (table.X[i] - table.X[i - 1]);
        Expr Among(int first, int last) => first == last
            ? first == table.X.Length ? table.Values[^1] : Before(first)
            : If(x < table.X[(first + last) / 2], Among(first, (first + last) / 2), Among((first + last) / 2 + 1, last));
        return Among(0, table.X.Length);
    }

    private static Call If(Expr test, Expr yes, Expr no) => new(Function.If, test, yes, no);
}
