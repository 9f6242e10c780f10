using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Lanes;
using PoissonPlatform.Kernel.Lowering;
using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Kernel.Mechanisms.Ssa;

/// <summary>
/// Bounds rates that read levels. Each jump changes the levels' path, so each round bounds them anew over its step.
/// </summary>
internal sealed class LevelThinning(LaneContext lanes) : Thinning(lanes.Plan.Timeline)
{
    /// <summary>The candidates that a step should hold at its bound, and the most that it may.</summary>
    private const double Wanted = 6, Most = 32;

    private readonly Address lookAhead = lanes.Columns.Add();
    private Wire length = null!;

    /// <summary>The lanes whose bound is so loose that they stay where they are, and try a shorter step.</summary>
    public Wire IsLoose { get; private set; } = null!;

    public override Wire Horizon(LaneTape tape) => tape.Now + tape[lookAhead].Max(Shortest(tape));

    public override Wire Bound(LaneTape tape, SsaRates rates, LevelStep? step)
    {
        var intervals = new IntervalEvaluator(step!.Ranges, tape.Facts.IsSound);
        var (high, mayBeNegative) = (intervals.Of(rates.Total).High, intervals.Of(rates.Lowest).Low < -VaryingRates.Slack);
        length = step.End - tape.Now;
        var longest = lanes.Plan.Timeline.IsEndless
            ? (tape.Now - lanes.Plan.Timeline.Start + 1) * ShareIfNegative
            : tape.Constant(Span * ShareIfNegative);
        IsLoose = length > Shortest(tape) * 2 & (!(high * length <= Most) | (mayBeNegative & length > longest));
        return IsLoose.Select(tape.Constant(0), high);
    }

    public override void Elapse(LaneTape tape, Wire to, Wire bound)
    {
        base.Elapse(tape, to, bound);
        var longer = tape[lookAhead].Max(length * 2).Min(tape.Constant(Wanted) / bound.Apply(Op.Abs));
        tape[lookAhead] = IsLoose.Select(length * 0.25, HasMoved.Select(longer, tape[lookAhead]));
    }

    public override void Start(int lane) => lanes.Columns[lookAhead, lane] = Span;

    private Wire Shortest(LaneTape tape) => tape.Now.Apply(Op.Abs) * (4 * Instant.Tolerance) + Span * 1e-30;
}
