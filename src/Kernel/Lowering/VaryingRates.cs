using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Kernel.Lowering;

/// <summary>
/// Settles how each random flow whose rate changes between jumps is followed. An SSA flow is thinned, and a sliced rate that is
/// a sum of functions of the time times factors that only jump has those functions integrated. Any other gets a hidden level
/// that integrates its rate while it is on: a slice draws with what has gathered, and an SSA flow fires when it has gathered an
/// exponential amount.
/// </summary>
internal static class VaryingRates
{
    /// <summary>How far below zero rounding may take a rate or its integral before that counts as a mistake.</summary>
    public const double Slack = 1e-7;

    public static string Integral(Flow flow) => Hidden.Name($"integral of {flow.Name}");

    public static bool IsIntegral(string name) => name.StartsWith(Hidden.Name("integral of "), StringComparison.Ordinal);

    public static bool IsIntegrated(this Plan plan, Flow flow) => plan.Scope.Find(Integral(flow)) is not null;

    public static Plan Lower(Plan plan)
    {
        var varying = plan.Model.Flows.Where(flow => flow.Timing is not null && plan.Varies(flow.Rate))
            .ToLookup(flow => flow.Timing);
        if (varying.Count == 0) return plan;
        var motion = new MotionSurvey(plan);
        plan = Integrate(plan, [.. varying[FlowTiming.Poisson].Where(flow => !motion.IsSeparable(flow))]);
        if (!varying.Contains(FlowTiming.Ssa)) return plan;

        motion = new MotionSurvey(plan);
        return varying[FlowTiming.Ssa].All(flow => motion.WhyNotThinned(flow) is null)
            ? plan
            : Integrate(plan, [.. varying[FlowTiming.Ssa]]);
    }

    private static Plan Integrate(Plan plan, Flow[] flows) => flows.Length == 0 ? plan : plan with
    {
        Model = plan.Model with
        {
            States = [.. plan.Model.States,
                .. flows.Select(flow => new State(Integral(flow), StateKind.Level, 0) { Place = flow.Place })],
            Flows =
            [
                .. plan.Model.Flows,
                .. flows.Select(flow =>
                    new Flow(Hidden.Name(flow.Name), [], [new Term(Integral(flow), 1)],
                        WhileOn(plan, flow)) { Place = flow.Place }),
            ],
        },
    };

    /// <summary>The flow's rate, or 0 while its sources cannot supply one firing.</summary>
    public static Expr WhileOn(this Plan plan, Flow flow)
    {
        if (plan.Settings.Guard == Guard.None && flow.Timing == FlowTiming.Poisson) return flow.Rate;
        ImmutableArray<Expr> supplied =
        [
            .. flow.Sources.Where(term => plan.Scope.IsCounted(term.State)).GroupBy(term => term.State).Select(terms =>
                new Reference(terms.Key) + 1e-9
                >= terms.Select(term => term.Amount.Contains(node => node is Draw) ? 1 : term.Amount).Aggregate((a, b) => a + b)),
        ];
        return supplied.IsEmpty ? flow.Rate : new Call(Function.If, new Call(Function.And, supplied), flow.Rate, 0);
    }
}
