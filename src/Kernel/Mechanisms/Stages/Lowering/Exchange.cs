using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Kernel.Mechanisms.Stages;

/// <summary>What one firing of a flow does to one stage. A member that stands on both sides stays where it is.</summary>
/// <param name="Need">What the stage must hold.</param>
/// <param name="Take">What is drawn out.</param>
/// <param name="Give">What arrives.</param>
internal sealed record Exchange(Expr Need, Expr Take, Expr Give)
{
    public bool Takes => Take is not Number { Value: 0 };

    public bool Gives => Give is not Number { Value: 0 };

    public static Exchange Of(Flow flow, string stage, Scope scope)
    {
        Expr Fold(Expr expr) => scope.Constant(expr) is { } value ? value : expr;
        Expr Sum(ImmutableArray<Term> terms) =>
            Fold(terms.Where(term => term.State == stage).Select(term => term.Amount).DefaultIfEmpty(0)
                .Aggregate((a, b) => a + b));
        var (need, give) = (Sum(flow.Sources), Sum(flow.Targets));
        return need is Number { Value: 0 } || give is Number { Value: 0 }
            ? new Exchange(need, need, give)
            : new Exchange(need, Fold(new Call(Function.Max, need - give, 0)), Fold(new Call(Function.Max, give - need, 0)));
    }
}
