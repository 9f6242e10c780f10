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

    /// <summary>So many of the shortest steps in a row may have no bound, as where a guarded ratio starts from 0 / 0.</summary>
    private const double MostUnbounded = 1000;

    private readonly Address lookAhead = lanes.Columns.Add(), unbounded = lanes.Columns.Add();
    private Wire length = null!, hasBound = null!;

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
        hasBound = high < double.PositiveInfinity;
        return IsLoose.Select(tape.Constant(0), (hasBound | tape[unbounded] > MostUnbounded).Select(high, rates.Total));
    }

    public override void Elapse(LaneTape tape, Wire to, Wire bound)
    {
        base.Elapse(tape, to, bound);
        tape[unbounded] = HasMoved.Select((!hasBound).Select(tape[unbounded] + 1, tape.Constant(0)), tape[unbounded]);
        var longer = tape[lookAhead].Max(length * 2).Min(tape.Constant(Wanted) / bound.Apply(Op.Abs));
        tape[lookAhead] = IsLoose.Select(length * 0.25, HasMoved.Select(longer, tape[lookAhead]));
    }

    public override void Start(int lane) => (lanes.Columns[lookAhead, lane], lanes.Columns[unbounded, lane]) = (Span, 0);

    private Wire Shortest(LaneTape tape) => tape.Now.Apply(Op.Abs) * (4 * Instant.Tolerance) + Span * 1e-30;
}
