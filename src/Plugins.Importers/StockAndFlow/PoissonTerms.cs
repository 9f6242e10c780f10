using static PoissonPlatform.Plugins.Importers.Infix.Builtins;

namespace PoissonPlatform.Plugins.Importers.StockAndFlow;

/// <summary>One <c>PoFlow</c> in a rate, times a factor, while a condition holds.</summary>
internal sealed record PoissonTerm(Expr Site, Expr Factor, Expr? Gate);

/// <summary>A rate as its Poisson terms plus the rest, which is null if there is none.</summary>
internal sealed record Mixture(ImmutableArray<PoissonTerm> Terms, Expr? Rest);

/// <summary>Finds the <c>PoFlow</c> calls behind a rate, through sums, factors, branches and the names that it reads.</summary>
internal sealed class PoissonTerms(Sketch sketch, HashSet<string> drawing)
{
    /// <summary>A rate without a cap such as <c>Min(rate, Stock / DT)</c>, which the guard of a random method replaces.</summary>
    public static Expr Uncapped(Expr rate, Func<string, bool> isStock)
    {
        bool IsCap(Expr x) =>
            x is Call { Function: Function.Divide, Arguments: [Reference stock, TimeStep] } && isStock(stock.Name);
        return rate switch
        {
            Call { Function: Function.Min, Arguments: [var a, var b] } when IsCap(a) != IsCap(b) => IsCap(a) ? b : a,
            Call { Function: Function.Max, Arguments: [Number { Value: 0 }, var x] } when Uncapped(x, isStock) is var free
                && !ReferenceEquals(free, x) => Max(0, free),
            _ => rate,
        };
    }

    /// <summary>Null if the rate is no sum of such terms.</summary>
    public Mixture? Of(Expr rate, Place place)
    {
        if (!Draws(sketch.Budget.Use(rate, place))) return new([], rate);
        using var level = sketch.Budget.Enter(place);
        Mixture? Inner(Expr x) => Of(x, place);
        return Uncapped(rate, sketch.Stocks.ContainsKey) switch
        {
            Call { Function: Function.PoissonFlow } site => new([new(site, 1, null)], null),
            Reference read => sketch.Formula(read.Name) is { } formula ? Inner(formula) : null,
            Call { Function: Function.IfRandom, Arguments: [var random, _] } => Inner(random),
            Call { Function: Function.Negate, Arguments: [var x] } => Times(Inner(x), -1),
            Call { Function: Function.Subtract, Arguments: [var a, var b] } => Sum(Inner(a), Times(Inner(b), -1)),
            Call { Function: Function.Add, Arguments: var x } => Sum([.. x.Select(Inner)]),
            Call { Function: Function.Divide, Arguments: [var top, var bottom] } when !Draws(bottom) =>
                Times(Inner(top), 1 / bottom),
            Call { Function: Function.Multiply, Arguments: var x } when x.Where(Draws).ToList() is [var drawn] =>
                x.Where(factor => !Draws(factor)).Aggregate(Inner(drawn), Times),
            Call { Function: Function.If, Arguments: [var test, var yes, var no] } when !Draws(test) =>
                Sum(While(Inner(yes), test), While(Inner(no), !test)),
            Call { Function: Function.Max, Arguments: [Number { Value: 0 }, var x] } => IfNeverNegative(Inner(x)),
            Call { Function: Function.Max, Arguments: [var x, Number { Value: 0 }] } => IfNeverNegative(Inner(x)),
            _ => null,
        };
    }

    private static Mixture? Sum(params Mixture?[] parts) => parts.Contains(null) ? null : new(
        [.. parts.SelectMany(part => part!.Terms)],
        parts.Select(part => part!.Rest).OfType<Expr>().ToImmutableArray() is [_, ..] rest ? Apply(Function.Add, rest) : null);

    private static Mixture? Times(Mixture? mixture, Expr factor) => mixture is null ? null : new(
        [.. mixture.Terms.Select(term =>
            term with { Factor = term.Factor is Number { Value: 1 } ? factor : term.Factor * factor })],
        mixture.Rest is null ? null : mixture.Rest * factor);

    private static Mixture? While(Mixture? mixture, Expr test) => mixture is null ? null : new(
        [.. mixture.Terms.Select(term => term with { Gate = term.Gate is null ? test : term.Gate & test })],
        mixture.Rest is null or Number { Value: 0 } ? null : If(test, mixture.Rest, 0));

    private Mixture? IfNeverNegative(Mixture? mixture) =>
        mixture is { Rest: null } && mixture.Terms.All(term => sketch.Constant(term.Factor) >= 0) ? mixture : null;

    private bool Draws(Expr expr) =>
        expr.Contains(node =>
            node is Call { Function: Function.PoissonFlow } || (node is Reference read && drawing.Contains(read.Name)));
}
