using static PoissonPlatform.Plugins.Importers.Infix.Builtins;

namespace PoissonPlatform.Plugins.Importers.StockAndFlow;

/// <summary>A rate as what goes forward less what goes back. Neither is ever negative, and null is nothing.</summary>
internal readonly record struct TwoWay(Expr? Forward, Expr? Reverse)
{
    public TwoWay Negated => new(Reverse, Forward);

    public TwoWay Select(Func<Expr, Expr> change) =>
        new(Forward is null ? null : change(Forward), Reverse is null ? null : change(Reverse));
}

/// <summary>
/// Splits a two-way flow for the random methods, since a net rate has the right mean but too little variance.
/// A rate that is no difference runs forward while it is positive and back while it is negative.
/// </summary>
internal sealed class Directions(Sketch sketch, Func<string, bool> isCounted)
{
    private const int MostLinks = 400;
    private const int MostFormulas = 20;

    private readonly Dictionary<string, bool> positive = [];
    private int links, formulas;

    public TwoWay Of(Expr rate)
    {
        formulas = 0;
        return Split(rate, follows: true);
    }

    private static TwoWay Sum(params TwoWay[] terms)
    {
        Expr? Total(Func<TwoWay, Expr?> side) =>
            terms.Select(side).OfType<Expr>().Aggregate((Expr?)null, (sum, term) => sum is null ? term : sum + term);
        return new(Total(term => term.Forward), Total(term => term.Reverse));
    }

    // A named factor, such as the S = N - I of an infection, is a quantity of its own and not the flow's two directions.
    private TwoWay Split(Expr expr, bool follows) => IsPositive(expr) ? new(expr, null) : expr switch
    {
        _ when sketch.Constant(expr) is not null => BySign(expr),
        Call { Function: Function.Negate, Arguments: [var x] } => Split(x, follows).Negated,
        Call { Function: Function.Subtract, Arguments: [var a, var b] } => Sum(Split(a, follows), Split(b, follows).Negated),
        Call { Function: Function.Add } => Sum([.. expr.Arguments.Select(term => Split(term, follows))]),
        Call { Function: Function.Divide, Arguments: [var top, var bottom] } when IsPositive(bottom) =>
            Split(top, follows: false).Select(part => part / bottom),
        Call { Function: Function.Multiply, Arguments: var x } when x.Where(f => !IsPositive(f)).ToList() is [var signed] =>
            Split(signed, follows: false)
                .Select(part => expr with { Arguments = [.. x.Select(f => (object)f == signed ? part : f)] }),
        Call { Function: Function.If, Arguments: [var test, var yes, var no] } =>
            Sum(Split(yes, follows).Select(part => If(test, part, 0)), Split(no, follows).Select(part => If(test, 0, part))),
        Reference read when follows && !sketch.Fixed.Contains(read.Name) && sketch.Formula(read.Name) is { } formula
            && !Sketch.Draws(formula) && ++formulas <= MostFormulas => Split(formula, follows),
        _ => BySign(expr),
    };

    private static TwoWay BySign(Expr expr) => new(Max(0, expr), Max(0, -expr));

    private bool IsPositive(Expr expr)
    {
        if (sketch.Constant(expr) is { } value) return value >= 0;
        if (links > MostLinks) return false;
        links++;
        var x = expr.Arguments;
        var result = expr switch
        {
            Now => sketch.Start >= 0,
            Reference read => IsPositive(read.Name),
            Lookup lookup => sketch.Tables[lookup.Table].Values.All(y => y >= 0),
            Draw draw => draw.Distribution is "poisson" or "binomial" or "bernoulli" or "exponential" or "gamma" or "lognormal",
            Call { Function: (>= Function.Less and <= Function.Not) or Function.Abs or Function.Sqrt or Function.Exp } => true,
            Call { Function: Function.Power } => IsPositive(x[0]) || sketch.Constant(x[1]) % 2 == 0,
            Call { Function: Function.Max } => x.Any(IsPositive),
            Call { Function: Function.If } => IsPositive(x[1]) && IsPositive(x[2]),
            Call { Function: Function.IfRandom or Function.Pulse or Function.Step or Function.Ramp } => IsPositive(x[0]),
            Call
            {
                Function: Function.Add or Function.Multiply or Function.Divide or Function.Min or Function.Floor
                or Function.Ceil
            }
                or Call { Function: Function.Round or >= Function.Sample } => x.All(IsPositive),
            _ => false,
        };
        links--;
        return result;
    }

    private bool IsPositive(string name)
    {
        if (positive.TryGetValue(name, out var known)) return known;
        positive[name] = false;
        return positive[name] = sketch.Formula(name) is { } formula ? IsPositive(formula) : isCounted(name);
    }
}
