using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Integration;
using PoissonPlatform.Kernel.Lanes;
using PoissonPlatform.Kernel.Planning;
using static PoissonPlatform.Kernel.Integration.DormandPrinceTableau;

namespace PoissonPlatform.Kernel.Mechanisms.Levels;

/// <summary>
/// Dormand and Prince's 5(4) steps with no branch. Each lane has its own step size, which it halves and doubles.
/// </summary>
/// <param name="lanes">The block.</param>
/// <param name="tolerance">The error allowed in a step.</param>
/// <param name="mustBound">Whether rates are thinned under the levels' bounds, which the general solver does not give.</param>
internal sealed class RungeKuttaLevels(LaneContext lanes, Tolerance tolerance, bool mustBound) : LaneMotion(lanes, tolerance)
{
    /// <summary>A stretch that needs more steps than this is probably stiff, and goes to the general solver.</summary>
    private const double MostSteps = 256;

    private const double ShortestBounded = 1e-6;

    private static readonly double[] Nodes = [0, C2, C3, C4, C5, 1, 1];

    // The last row gives the new levels, whose slope is the seventh.
    private static readonly double[][] Weights =
        [[], [A21], [A31, A32], [A41, A42, A43], [A51, A52, A53, A54], [A61, A62, A63, A64, A65], [B1, 0, B3, B4, B5, B6]];

    private static readonly double[] Errors = [E1, 0, E3, E4, E5, E6, E7], Bulge = [D1, 0, D3, D4, D5, D6, D7];

    private readonly Address size = lanes.Columns.Add();

    // Of the step last recorded: the slopes at each stage, the stretch, and the size to go on with.
    private List<Wire[]> stages = [];
    private Wire stretch = null!, shorter = null!, longer = null!, grown = null!;

    public override void Start(int lane)
    {
        base.Start(lane);
        Lanes.Columns[size, lane] = double.PositiveInfinity;
    }

    public override void Move(LaneTape tape, Wire moves, Wire? to)
    {
        tape[size] = moves.Select(tape[IsAhead].Select(tape[size] * 2, longer), shorter);
        base.Move(tape, moves, to);
    }

    public override Wire Cross(LaneTape tape, Wire until, Wire may)
    {
        var crosses = base.Cross(tape, until, may & Fits(tape, stretch = until - tape.Now));
        tape[size] = crosses.Select(grown, tape[size]);
        return crosses;
    }

    // The solver gives no bounds, so it may take thinned rates only through an instant.
    public override Wire SolverGoal(LaneTape tape, Wire until) =>
        mustBound ? until.Min(tape.Now + tape.Now.Apply(Op.Abs) * (16 * Instant.Tolerance) + 1e-190) : until;

    protected override StepTry Propose(LaneTape tape, Wire longest) =>
        Step(tape, Fits(tape, stretch = longest).Select(longest, tape[size]));

    protected override StepTry Step(LaneTape tape, Wire length)
    {
        var (now, first) = (tape.Now, Array.ConvertAll(Slopes.Slots, slot => tape[slot]));
        var (levels, slopes) = (first, stages = []);
        foreach (var (node, weights) in Nodes.Zip(Weights))
        {
            // The last sum is taken less the first slope, so that a constant slope is followed exactly.
            Wire Mean(int i) => weights.Length < Nodes.Length - 1 ? Sum(weights, i)
                : weights.Index().Skip(2)
                    .Aggregate(slopes[0][i], (sum, w) => sum.Plus(slopes[w.Index][i] - slopes[0][i], w.Item));
            if (node != 0) levels = [.. first.Select((y, i) => y.Plus(length, Mean(i)))];
            var (time, state) = (node == 0 ? now : now + length * node, levels);
            slopes.Add(Slopes.Record(tape.CompilerOn(slot =>
                slot == Scope.TimeSlot ? time
                : Array.BinarySearch(Slopes.Slots, slot) is >= 0 and var i ? state[i] : tape[slot])));
        }

        // Hairer's dense output: y0 + s (rise + (1 - s) (a + s (b + (1 - s) c))).
        var paths = first.Select((y, i) =>
        {
            var rise = levels[i] - y;
            var a = length * slopes[0][i] - rise;
            return (Start: y, End: levels[i], Rise: rise, A: a, B: rise - length * slopes[6][i] - a, C: length * Sum(Bulge, i));
        }).ToArray();
        Wire[] At(Wire time)
        {
            var s = time / length;
            var rest = tape.Constant(1) - s;
            return [.. paths.Select(p => (s >= 1)
                .Select(p.End, p.Start.Plus(s, p.Rise.Plus(rest, p.A.Plus(s, p.B.Plus(rest, p.C))))))];
        }

        return new StepTry(length, levels, [.. paths.Select(p =>
        {
            // The bend changes the slope in s by no more than this, and the value by no more than a quarter of it.
            var bend = p.A.Apply(Op.Abs) + p.B.Apply(Op.Abs) + p.C.Apply(Op.Abs);
            var (room, ends) =
                ((bend > p.Rise.Apply(Op.Abs)).Select(bend * 0.25, tape.Constant(0)), Enclosure.Between(p.Start, p.End));
            return new Enclosure(ends.Low - room, ends.High + room);
        })], At);
    }

    protected override (Wire IsAccurate, Wire IsHopeless) Judge(LaneTape tape, StepTry step, Wire end, Wire isTried)
    {
        var (now, first) = (tape.Now, Array.ConvertAll(Slopes.Slots, slot => tape[slot]));
        var moving = first.Index().ToDictionary(y => y.Item, y => (y.Item, step.Last[y.Index], step.Ranges[y.Index]));
        moving[now] = (now, end, new Enclosure(now, end));
        Substitution At(double share) =>
            new(first.Zip(step.At(step.Length * share)).Append((now, now + step.Length * share)).ToDictionary());
        var resolution = new Resolution(moving, tape.Facts.IsSound, (At(1.0 / 3), At(2.0 / 3)));
        var isAccurate = stages[0].Aggregate(tape.Constant(1), (all, slope) => all & resolution.Of(slope));

        // With no solver to turn to, a step must be taken even where the bounds are too loose to tell.
        var timeline = Lanes.Plan.Timeline;
        if (mustBound) isAccurate |= step.Length <= ShortestBounded * (timeline.IsEndless ? 1 : timeline.End - timeline.Start);
        var hasRoom = isAccurate;
        for (var i = 0; i < first.Length; i++)
        {
            var allowed = tape.Constant(Tolerance.Absolute)
                .Plus(first[i].Apply(Op.Abs).Max(step.Last[i].Apply(Op.Abs)), Tolerance.Relative);
            var error = (step.Length * Sum(Errors, i)).Apply(Op.Abs);
            isAccurate &= error - allowed <= 0;
            hasRoom &= error * 48 < allowed;
        }

        var shortest = tape.Constant(1e-200).Plus(now.Apply(Op.Abs), Instant.Tolerance);
        var hasCollapsed = !(step.Length > shortest & step.Length < double.PositiveInfinity);
        var isHopeless = mustBound ? hasCollapsed : hasCollapsed | tape[size] * MostSteps < stretch;
        shorter = (isTried & !isAccurate & !isHopeless).Select(step.Length * 0.5, tape[size]);
        grown = hasRoom.Select(tape[size].Max(step.Length * 2), tape[size]);
        longer = (isTried & isAccurate).Select(grown, shorter);
        return (isAccurate, isHopeless);
    }

    private Wire Fits(LaneTape tape, Wire length) => length <= tape[size] * 1.01;

    private Wire Sum(double[] weights, int i) => weights.Index().Skip(1).Where(w => w.Item != 0)
        .Aggregate(stages[0][i] * weights[0], (sum, w) => sum.Plus(stages[w.Index][i], w.Item));
}
