using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Kernel.Lowering;

/// <summary>
/// Gives each random flow whose rate changes between jumps a hidden level that integrates that rate while the flow is on.
/// A slice draws with what has gathered; an SSA flow fires when it has gathered an exponential amount.
/// </summary>
internal static class VaryingRates
{
    /// <summary>
    /// How far below zero the integrator's error may take a rate or its integral before that counts as a mistake.
    /// </summary>
    public const double Slack = 1e-7;

    public static string Integral(Flow flow) => Hidden.Name($"integral of {flow.Name}");

    public static bool IsIntegral(string name) => name.StartsWith(Hidden.Name("integral of "), StringComparison.Ordinal);

    public static bool IsIntegrated(this Plan plan, Flow flow) => plan.Scope.Find(Integral(flow)) is not null;

    /// <summary>The flow's rate, or 0 while its sources cannot supply one firing.</summary>
    public static Expr WhileOn(this Plan plan, Flow flow)
    {
        if (plan.Settings.Guard == Guard.None && flow.Timing == FlowTiming.Poisson) return flow.Rate;
        ImmutableArray<Expr> supplied =
        [
            .. flow.Sources.Where(term => plan.Scope.IsCounted(term.State)).GroupBy(term => term.State).Select(terms =>
                new Reference(terms.Key) + 1e-9 >= terms.Select(term =>
                    term.Amount.Contains(node => node is Draw) ? 1 : term.Amount).Aggregate((a, b) => a + b)),
        ];
        return supplied.IsEmpty ? flow.Rate : new Call(Function.If, new Call(Function.And, supplied), flow.Rate, 0);
    }

    public static Plan Lower(Plan plan)
    {
        var varying = plan.Model.Flows.Where(flow => flow.Timing is not null && plan.Varies(flow.Rate)).ToList();
        if (varying.Count == 0) return plan;
        return plan with
        {
            Model = plan.Model with
            {
                States = [.. plan.Model.States,
                    .. varying.Select(flow => new State(Integral(flow), StateKind.Level, 0) { Place = flow.Place })],
                Flows =
                [
                    .. plan.Model.Flows,
                    .. varying.Select(flow => new Flow(Hidden.Name(flow.Name), [], [new Term(Integral(flow), 1)],
                    plan.WhileOn(flow)) { Place = flow.Place }),
                ],
            },
        };
    }
}
