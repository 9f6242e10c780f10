namespace PoissonPlatform.Plugins.Importers.Sbml;

/// <summary>A rate as one part minus another. A part that is null is zero.</summary>
internal sealed record RateParts(Expr? Forward, Expr? Reverse)
{
    public bool IsDifference => Forward is not null && Reverse is not null;

    public RateParts Negated => new(Reverse, Forward);

    public RateParts Select(Func<Expr, Expr> change) =>
        new(Forward is null ? null : change(Forward), Reverse is null ? null : change(Reverse));
}

/// <summary>
/// Finds the difference in a reaction's rate, through products, numerators, branches and formulas. Names and denominators
/// are taken to be positive: if one is not, the run stops at the negative rate, so the guess is never silently wrong.
/// </summary>
internal sealed class RateSplitter(Definitions definitions, Flow flow)
{
    private const int MostFormulas = 50;
    private const int MostNodes = 10_000;

    private int formulas;
    private int depth;

    /// <summary>The parts, or null if the rate may have either sign and is no difference.</summary>
    public RateParts? Split()
    {
        var parts = Split(flow.Rate);
        var repeatsDraws = parts is { IsDifference: true } && flow.Rate.Contains(node => node is Draw);
        return repeatsDraws || parts?.Reverse?.Walk().Skip(MostNodes).Any() == true ? null : parts;
    }

    // Through formulas a rate can be far deeper than any one expression.
    private RateParts? Split(Expr expr)
    {
        var parts = ++depth > Limits.ExpressionDepth / 2 ? null : SplitNode(expr);
        depth--;
        return parts;
    }

    private RateParts? SplitNode(Expr expr) => expr switch
    {
        Number { Value: < 0 } negative => new(null, -negative.Value),
        Reference read => SplitName(read),
        Call { Function: Function.Negate, Arguments: [var x] } => Split(x)?.Negated,
        Call { Function: Function.Subtract, Arguments: [var a, var b] } => Sum([Split(a), Split(b)?.Negated]),
        Call { Function: Function.Add } => Sum([.. expr.Arguments.Select(Split)]),
        Call { Function: Function.Multiply } => Product(expr),
        Call { Function: Function.Divide, Arguments: [var top, var bottom] } => Split(top)?.Select(part => part / bottom),
        Call { Function: Function.If, Arguments: [var test, var yes, var no] } => Choice(test, Split(yes), Split(no)),
        _ => IsPositive(expr) ? new(expr, null) : null,
    };

    private RateParts? SplitName(Reference read)
    {
        if (definitions.Find(read.Name) is Parameter { Value: Number { Value: < 0 } }) return new(null, -read);
        if (read.Name.StartsWith('[') || definitions.Formula(read.Name) is not { } formula || !definitions.Varies(read))
            return new(read, null);
        if (++formulas > MostFormulas) return null;
        var parts = Split(formula);
        return parts is { Reverse: null } ? new(read, null) : parts;
    }

    private static RateParts? Sum(RateParts?[] terms)
    {
        Expr? Total(Func<RateParts, Expr?> side) =>
            terms.Select(term => side(term!)).OfType<Expr>().ToImmutableArray() is [_, ..] some ? Operators.Sum(some) : null;
        return terms.Contains(null) ? null : new(Total(term => term.Forward), Total(term => term.Reverse));
    }

    private static RateParts? Choice(Expr test, RateParts? yes, RateParts? no)
    {
        Expr? Either(Expr? a, Expr? b) => a is null && b is null ? null : new Call(Function.If, test, a ?? 0, b ?? 0);
        return yes is null || no is null ? null : new(Either(yes.Forward, no.Forward), Either(yes.Reverse, no.Reverse));
    }

    private RateParts? Product(Expr product)
    {
        var factors = Factors(product).ToList();
        var varying = factors.Where(definitions.Varies).ToList();
        var parts = factors.ConvertAll(factor => Factor(factor, varying));
        if (parts.Contains(null) || parts.Count(part => part!.IsDifference) > 1) return null;

        Expr Times(Func<RateParts, Expr?> side) =>
            new Call(Function.Multiply, [.. parts.Select(p => side(p!) ?? p!.Forward ?? p.Reverse!)]);
        var difference = parts.Find(part => part!.IsDifference);
        if (difference is not null && varying.Count > 1 && !ReadsProduct(difference.Forward! + difference.Reverse!)) return null;
        var whole = new RateParts(Times(part => part.Forward), difference is null ? null : Times(part => part.Reverse));
        return parts.Count(part => part!.Forward is null) % 2 == 1 ? whole.Negated : whole;
    }

    private static IEnumerable<Expr> Factors(Expr expr) =>
        expr is Call { Function: Function.Multiply } ? expr.Arguments.SelectMany(Factors) : [expr];

    // Neither a share such as 1 - p, nor the X - 1 that counts the pairs in X (X - 1), is a forward rate minus a reverse one.
    private RateParts? Factor(Expr factor, List<Expr> varying)
    {
        var parts = Split(factor);
        var isShare = parts is null or { IsDifference: true } && varying.Count > 0 && !definitions.Varies(factor);
        return isShare || CountsCombinations(factor, varying) ? new(factor, null) : parts;
    }

    private bool CountsCombinations(Expr factor, List<Expr> others) => factor switch
    {
        Call { Function: Function.Divide, Arguments: [var top, _] } => CountsCombinations(top, others),
        Call { Function: Function.Subtract or Function.Add, Arguments: [Reference x, var fewer] } =>
            !definitions.Varies(fewer) && others.Exists(other => other is Reference same && same.Name == x.Name),
        _ => false,
    };

    // With other factors that vary, only a difference that reads a product can be the reaction's own way back.
    private bool ReadsProduct(Expr expr) => flow.Targets.IsEmpty || Definitions.Reach(expr, definitions.Formula)
        .Any(node => node is Reference read && flow.Targets.Any(t => t.State == read.Name));

    private bool IsPositive(Expr expr) => expr switch
    {
        Call { Function: >= Function.Less and <= Function.Not } => true,
        Call { Function: Function.Abs or Function.Sqrt or Function.Exp or Function.Cosh } => true,
        Call { Function: Function.Factorial or Function.Mod or Function.Initial } or Now => true,
        Call { Function: Function.Power, Arguments: [_, Number exponent] } when exponent.Value % 2 == 0 => true,
        Call { Function: Function.Power or Function.Floor or Function.Ceil or Function.Lag or Function.Tanh } =>
            IsForward(expr.Arguments[0]),
        Call { Function: Function.Max } => expr.Arguments.Any(IsForward),
        Call { Function: Function.Min } => expr.Arguments.All(IsForward),
        _ => !definitions.Varies(expr),
    };

    private bool IsForward(Expr expr) =>
        !definitions.Varies(expr) ? expr is not Number { Value: < 0 } : Split(expr) is { Reverse: null };
}
