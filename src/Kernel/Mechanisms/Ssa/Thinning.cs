using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Lanes;
using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Kernel.Mechanisms.Ssa;

/// <summary>
/// Bounds the total rate of the SSA flows up to a horizon, by interval arithmetic. No horizon depends on the wait that a lane
/// has yet to use, so thinning stays exact.
/// </summary>
internal abstract class Thinning(Timeline timeline)
{
    /// <summary>
    /// Where a rate may be negative, a horizon is at most this share of the run away, so that the error is found.
    /// </summary>
    protected const double ShareIfNegative = 1.0 / 4096;

    /// <summary>The lanes whose time has moved in this round.</summary>
    public Wire HasMoved { get; private set; } = null!;

    /// <summary>The length of the run, or 1 if it has no end.</summary>
    protected double Span { get; } = timeline.IsEndless || timeline.End == timeline.Start ? 1 : timeline.End - timeline.Start;

    /// <summary>What bounds these rates, which change between jumps; or null if there are none.</summary>
    public static Thinning? For(LaneContext lanes, Expr[] rates) =>
        rates.Length == 0 ? null : ReadLevels(lanes.Plan, rates) ? new LevelThinning(lanes) : new TimeThinning(lanes);

    public static bool ReadLevels(Plan plan, IEnumerable<Expr> rates)
    {
        var levels = Slopes.MovingStates(plan).ToHashSet();
        return rates.Any(Dependence.Through(plan.Model, node => node is Reference read && levels.Contains(read.Name)).Holds);
    }

    public virtual void Prepare(Func<LaneTape, SsaRates> rates)
    {
    }

    /// <summary>The time up to which the bound holds.</summary>
    public abstract Wire Horizon(LaneTape tape);

    public abstract Wire Bound(LaneTape tape, SsaRates rates, LevelStep? step);

    public virtual void Elapse(LaneTape tape, Wire to, Wire bound) => HasMoved = to > tape.Now;

    public virtual void Fire(LaneTape tape, Wire isRejected)
    {
    }

    public virtual void AfterRound()
    {
    }

    public abstract void Start(int lane);

    /// <summary>Looks for a finite bound in a lane that has none, and says whether it found one.</summary>
    public virtual bool Recover(int lane) => false;
}
