using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Integration;
using PoissonPlatform.Kernel.Lanes;
using PoissonPlatform.Kernel.Lowering;
using PoissonPlatform.Kernel.Mechanisms.Ssa;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Mechanisms.Levels;

/// <summary>One try at a step of the levels.</summary>
/// <param name="Length">How far it goes.</param>
/// <param name="Last">The levels at its end.</param>
/// <param name="Ranges">Bounds on each over the step.</param>
/// <param name="At">The levels some time into it.</param>
internal sealed record StepTry(Wire Length, Wire[] Last, Enclosure[] Ranges, Func<Wire, Wire[]> At);

/// <summary>
/// Moves the levels between jumps, in vectors. A step is taken only where bounds show that no condition, switch or
/// <c>peak</c> turns within it. Otherwise the lane's calendar takes the stretch with the general solver, and the lane follows in
/// the next round. This class leaves every stretch to that solver; those derived from it propose steps.
/// </summary>
internal class LaneMotion(LaneContext lanes, Tolerance tolerance)
{
    /// <summary>
    /// A level within so many tolerances of a bound is left to the solver, which tells a crossing from its error.
    /// </summary>
    private const double Margin = 100;

    private readonly Address reached = lanes.Columns.Add(), peekTime = lanes.Columns.Add();
    private readonly Timeline timeline = lanes.Plan.Timeline;
    private Area peeked;
    private LaneRoutine? peek;

    // What Try leaves for Move.
    private StepTry? attempt;
    private Wire isTaken = null!;
    private readonly List<(int Record, Wire First, Wire Last)> peaks = [];

    /// <summary>Not 0 in a lane whose calendar has moved on, and which has yet to follow.</summary>
    public Address IsAhead { get; } = lanes.Columns.Add();

    /// <summary>The lanes that the solver must move.</summary>
    public LaneMask Stuck { get; } = lanes.AddMask();

    protected LaneContext Lanes => lanes;

    protected Tolerance Tolerance => tolerance;

    protected Slopes Slopes { get; } = new(lanes.Plan);

    /// <summary>The motion for a model, or null if nothing changes between its jumps.</summary>
    /// <param name="lanes">The block.</param>
    /// <param name="general">The calendars' motion.</param>
    /// <param name="placement">What runs where.</param>
    public static LaneMotion? For(LaneContext lanes, Motion general, Placement placement) =>
        general is not LevelMotion { Tolerance: var tolerance } ? null
        : placement.NeedsSolver ? new LaneMotion(lanes, tolerance)
        : new MotionSurvey(lanes.Plan).IsLinear ? new LinearLevels(lanes, tolerance)
        : new RungeKuttaLevels(lanes, tolerance,
            mustBound: Thinning.ReadLevels(lanes.Plan, placement.Direct.Select(flow => flow.Rate)));

    /// <summary>Records a try at going as far as a time, and raises <see cref="Stuck"/>.</summary>
    public LevelStep Try(LaneTape tape, Wire until)
    {
        var (now, ahead) = (tape.Now, tape[IsAhead].Mask);
        var latest = Instant.Latest(now);
        var isStill = until <= latest | latest >= timeline.End;
        var goal = (until <= Instant.Latest(timeline.End)).Select(until, tape.Constant(timeline.End));
        var (isTried, ranges) = (!ahead & !isStill, new Dictionary<Wire, Enclosure>());
        var (end, isStuck) = (now, isTried);
        isTaken = tape.Constant(0);
        if ((attempt = Propose(tape, goal - now)) is not null)
        {
            end = (attempt.Length >= goal - now).Select(goal, now + attempt.Length);
            ranges = Ranges(tape, end);
            var (isAccurate, isHopeless) = Judge(tape, attempt, end, isTried);
            var isSmooth = IsSmooth(tape, ranges, end);
            (isTaken, isStuck) =
                (isTried & isAccurate & isSmooth & !isHopeless, isTried & (isHopeless | (isAccurate & !isSmooth)));
        }

        tape.Raise(Stuck, isStuck);
        var followed = (Instant.Latest(tape[reached]) >= until).Select(until, tape[reached]);
        end = ahead.Select(followed, isStill.Select(until, isTaken.Select(end, now)));

        // Only a step that is taken moves anything.
        return new LevelStep(end, ranges.ToDictionary(
            pair => pair.Key, pair =>
                new Enclosure(isTaken.Select(pair.Value.Low, pair.Key), isTaken.Select(pair.Value.High, pair.Key))));
    }

    /// <summary>Records the move of the levels.</summary>
    /// <param name="tape">The tape, at the time before the move.</param>
    /// <param name="moves">The lanes that go on.</param>
    /// <param name="to">Their new time, if that may lie before the end of the step.</param>
    public virtual void Move(LaneTape tape, Wire moves, Wire? to)
    {
        var steps = isTaken & moves;
        if (to is { } time) steps &= time > tape.Now;
        Take(tape, steps, (to is null ? attempt?.Last : attempt?.At(to - tape.Now)) ?? []);
        tape[IsAhead] = (!moves).Select(tape[IsAhead], tape.Constant(0));
    }

    /// <summary>
    /// Records what <see cref="Try"/> and <see cref="Move"/> do in the lanes that reach a time in one step, and gives those lanes.
    /// </summary>
    /// <param name="tape">The tape, at the time before the move.</param>
    /// <param name="until">The time.</param>
    /// <param name="may">The lanes that may go so far, which is within the run.</param>
    public virtual Wire Cross(LaneTape tape, Wire until, Wire may)
    {
        var length = until - tape.Now;
        var isLong = length > tape.Constant(1e-190).Plus(tape.Now.Apply(Op.Abs), 4 * Instant.Tolerance);
        var (isAccurate, _) = Judge(tape, attempt = Step(tape, length), until, tape.Constant(1));
        isTaken = may & isLong & tape[IsAhead].Is(tape.Constant(0)) & isAccurate & IsSmooth(tape, Ranges(tape, until), until);
        Take(tape, isTaken, attempt.Last);
        return isTaken;
    }

    public void Prepare()
    {
        if (attempt is null || Slopes.Slots.Length == 0) return;
        peeked = lanes.Columns.Add(Slopes.Slots.Length);
        peek = lanes.Compile(tape =>
        {
            foreach (var (i, level) in Step(tape, tape[peekTime] - tape.Now).Last.Index()) tape[peeked[i]] = level;
        }, isLazy: true);
    }

    public virtual void Start(int lane) => lanes.Columns[IsAhead, lane] = 0;

    /// <summary>How far the solver may take a lane that is stuck, given the time at which something is due.</summary>
    public virtual Wire SolverGoal(LaneTape tape, Wire until) => until;

    /// <summary>Has the solver move a lane towards a time.</summary>
    public void Solve(int lane, Calendar calendar, double until)
    {
        // A shared calendar keeps nothing of the lane's last stretch, and has no reason to stop short.
        if (!lanes.HasOwnCalendars) calendar.Motion.Start();
        do calendar.Advance(until);
        while (!lanes.HasOwnCalendars && calendar.Replication.Now < until);
        (lanes.Columns[reached, lane], lanes.Columns[IsAhead, lane]) = (calendar.Replication.Now, 1);
    }

    /// <summary>
    /// Shows the levels of a lane as they will be at a time within its step. The lane itself stays where it is.
    /// </summary>
    public void Peek(int lane, double time, double[] values)
    {
        if (peek is null || time <= Instant.Latest(lanes.TimeOf(lane))) return;
        lanes.Columns[peekTime, lane] = time;
        peek.RunLane(lane);
        for (var i = 0; i < peeked.Count; i++) values[Slopes.Slots[i]] = lanes.Columns[peeked[i], lane];
    }

    /// <summary>Tries a step that is no longer than this, or gives null to leave all to the solver.</summary>
    protected virtual StepTry? Propose(LaneTape tape, Wire longest) => null;

    /// <summary>A step of just this length.</summary>
    protected virtual StepTry Step(LaneTape tape, Wire length) => throw new NotSupportedException();

    /// <summary>Whether the step last proposed is accurate, and whether shorter ones are not worth trying.</summary>
    protected virtual (Wire IsAccurate, Wire IsHopeless) Judge(LaneTape tape, StepTry step, Wire end, Wire isTried)
    {
        var isFinite = step.Last.Append(end).Aggregate((a, b) => a + b).Apply(Op.Abs) < double.PositiveInfinity;
        return (isFinite, !isFinite);
    }

    private Dictionary<Wire, Enclosure> Ranges(LaneTape tape, Wire end) =>
        Slopes.Slots.Select(slot => tape[slot]).Zip(attempt!.Ranges).Prepend((tape.Now, new(tape.Now, end))).ToDictionary();

    private void Take(LaneTape tape, Wire steps, Wire[] levels)
    {
        foreach (var (slot, level) in Slopes.Slots.Zip(levels)) tape[slot] = steps.Select(level, tape[slot]);
        foreach (var (record, first, last) in peaks)
            tape[record] = steps.Select(last.Max(first.Max(tape[record])), isTaken.Select(first.Max(tape[record]), tape[record]));
        peaks.Clear();
    }

    private Wire IsSmooth(LaneTape tape, Dictionary<Wire, Enclosure> ranges, Wire end)
    {
        var (plan, now) = (lanes.Plan, tape.Now);
        Wire Room(Wire level, Enclosure range) =>
            (range.Low < range.High)
                .Select((level.Apply(Op.Abs) * tolerance.Relative + tolerance.Absolute) * Margin, tape.Constant(0));
        var wide = new IntervalEvaluator(ranges.ToDictionary(pair => pair.Key, pair => pair.Key == now ? pair.Value
            : new Enclosure(pair.Value.Low - Room(pair.Key, pair.Value), pair.Value.High + Room(pair.Key, pair.Value))));
        var isSmooth = new Variation(now, ranges.Keys.Where(key => key != now)).KeepsSwitches(Slopes.Record(tape.Compiler), wide);
        foreach (var test in lanes.Template.Conditions.Where(plan.Varies))
            isSmooth &= Variation.IsConstant(wide.Of(tape.Compiler.Compile(test).Mask));

        var exact = new IntervalEvaluator(ranges);
        var later = tape.CompilerOn(slot => slot == Scope.TimeSlot ? end
            : Array.BinarySearch(Slopes.Slots, slot) is >= 0 and var i ? attempt!.Last[i] : tape[slot]);
        foreach (var (name, input) in Peaks.Of(plan, varying: true))
        {
            var (record, first, last) = (plan.Scope.Slot(name), tape.Compiler.Compile(input).Number, later.Compile(input).Number);
            peaks.Add((record, first, last));
            var highest = last.Max(first.Max(tape[record]));
            isSmooth &= exact.Of(first).High <= highest + highest.Apply(Op.Abs) * 1e-12;
        }

        return isSmooth;
    }
}
