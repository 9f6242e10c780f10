using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Kernel.Lowering;

/// <summary>One flow's <c>with</c> clause, checked.</summary>
internal sealed class Tie
{
    private readonly Plan plan;

    public Tie(Plan plan, Flow flow)
    {
        (this.plan, Flow, Partner) = (plan, flow, (Flow)plan.Scope[flow.Coupling!.Flow]);
        for (Root = Partner; Root.Coupling is { } further; Root = (Flow)plan.Scope[further.Flow])
        {
            if (Root.Name == flow.Name) throw Refusal("the 'with' clauses go round in a circle. Leave one of them out");
            if (++Depth > FlowCouplings.LargestGroup)
                throw Refusal($"that leads round in a circle, or past the limit of {FlowCouplings.LargestGroup} tied flows");
        }

        if ((flow.Timing is null ? flow : Partner.Timing is null ? Partner : null) is { } smooth)
            throw Refusal($"'{smooth.Name}' is deterministic, and makes none. Give it 'by poisson' or 'by ssa'");
        if (flow.Timing != Partner.Timing)
            throw Refusal("one is sliced and the other goes event by event. Give them the same 'by'");
        if (flow.Coupling.Correlation is not { } written) return;
        Correlation = plan.Scope.Constant(written) is >= -1 and <= 1 and var known ? known
            : throw Refusal($"the correlation '{written}' is not a constant from -1 to 1");
        if (Correlation < 0 && (flow.Timing != FlowTiming.Poisson || plan.Method == Method.Bernoulli))
            throw Refusal("a negative correlation needs antithetic draws, which only sliced flows make. Use --method poisson");
    }

    public Flow Flow { get; }

    public Flow Partner { get; }

    /// <summary>The flow at the end of the chain of partners, which has no clause of its own.</summary>
    public Flow Root { get; }

    /// <summary>The number of flows between this one and the root.</summary>
    public int Depth { get; }

    /// <summary>Null shares as much as the rates allow.</summary>
    public double? Correlation { get; }

    /// <summary>
    /// Whether both rates are positive and finite. A bad one is left whole to its own flow, for the error to name.
    /// </summary>
    public Expr BothRun => Own > 0 & Other > 0 & Own < double.PositiveInfinity & Other < double.PositiveInfinity;

    /// <summary>The rate of the common part. It is never more than either flow has.</summary>
    public Expr CommonRate => Correlation switch
    {
        null or 1 => Least(Own, Other),
        >= 0 and var positive => Least(Own, Other, positive * Notation.Sqrt(Own * Other)),
        var negative => Least(Own, Other, new Opaque(
            "antithetic mean", x => AntitheticPair.MeanFor(x[0]), negative.Value * Step * Notation.Sqrt(Own * Other)) / Step),
    };

    private Expr Own => new Reference(Flow.Name);

    private Expr Other => new Reference(Partner.Name);

    private double Step => plan.Timeline.Step!.Value;

    /// <summary>
    /// A warning if the rates at the start cannot give the correlation. If they never change, that is an error.
    /// </summary>
    public string? Shortfall()
    {
        var (a, b) = (plan.Scope.AtStart(Own) ?? 0, plan.Scope.AtStart(Other) ?? 0);
        if (Correlation is not { } wanted || !(a > 0 && b > 0)) return null;
        var reach = (wanted < 0 ? AntitheticPair.Covariance(Math.Min(a, b) * Step) / Step : Math.Min(a, b)) / Math.Sqrt(a * b);
        if (!(Math.Abs(wanted) > Math.Abs(reach) + 1e-9)) return null;

        var cause = $"rates of {Site.Show(a)} and {Site.Show(b)} allow no correlation past {Site.Show(Math.Round(reach, 4))}"
            + (wanted < 0 ? $" in a step of {Site.Show(Step)}" : "");
        return plan.Scope.Constant(Own + Other) is null
            ? $"Flow '{Flow.Name}' starts short of its correlation with '{Partner.Name}': {cause}. It shares what it can."
            : throw Refusal($"{cause}, and {Site.Show(wanted)} is asked for");
    }

    public ModelException Refusal(string cause) =>
        new(Hidden.Shown($"Flow '{Flow.Name}' cannot share draws with '{Partner.Name}': {cause}."), Flow.Place);

    // The motion stops wherever 'min' changes sides, which rates that are equal but for rounding would do without end.
    private Expr Least(params ImmutableArray<Expr> rates) => plan.Varies(Own + Other)
        ? new Opaque("least rate", x => Math.Min(Math.Min(x[0], x[1]), x[^1]), rates)
        : Notation.Min(rates);
}
