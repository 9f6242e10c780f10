using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Time;

namespace PoissonPlatform.Kernel.Mechanisms.Levels;

/// <summary>
/// Moves the levels on between jumps, one stretch of a step at a time. A stretch ends where something is due, a switch flips,
/// a hazard is used up or a stock runs out. The grid is read from the step's polynomial, so it changes no path.
/// </summary>
internal sealed class LevelMotion : Motion
{
    // The clock gets its turn this often, to save or to give up.
    private const int StretchesInTurn = 64;

    // A lag that shrinks to nothing is followed in this many stretches at most, by continuing its history.
    private const double MostStretchesForLag = 1e5;

    private readonly Situation situation;
    private readonly Course course;
    private readonly Chronicle[] chronicles;
    private readonly Crossings crossings;
    private readonly SteadyState? rest;
    private readonly int[] hazards;

    private LevelMotion(Situation situation) : base(situation)
    {
        this.situation = situation;
        course = new Course(situation);
        chronicles = [.. situation.Lags.Calls.Select(call => new Chronicle(situation, course, call))];
        crossings = new Crossings(situation, course);
        var watched = situation.Switchboard.Hazards;
        hazards = [.. watched.Select(slot => Array.BinarySearch(course.Equations.Slots, slot))];
        if (situation.Plan.Timeline.IsEndless)
            rest = new SteadyState(situation, course,
                [.. crossings.Reads, .. watched, .. chronicles.Select(_ => Scope.TimeSlot)]);
    }

    public override bool IsIdle => rest?.IsReached ?? false;

    /// <summary>Whether the levels follow plain equations: with no switch, no lag and no peak to find.</summary>
    public bool IsSmooth => situation.Switchboard.Switches.Count == 0 && chronicles.Length == 0
        && !Lowering.Peaks.Of(situation.Plan, varying: true).Any();

    public Integration.Tolerance Tolerance => course.Tolerance;

    /// <summary>The motion of a model in which something changes between jumps, or else null.</summary>
    public static LevelMotion? For(Situation situation) =>
        situation.HasVaryingConditions || LevelEquations.MovingStates(situation.Plan).Any() || !situation.Lags.Calls.IsEmpty
        || Lowering.Peaks.Of(situation.Plan, varying: true).Any() ? new LevelMotion(situation) : null;

    public override void Start()
    {
        situation.Switchboard.Reading = Reading.Live;
        course.Start();
        crossings.Start();
        rest?.Start();
        foreach (var chronicle in chronicles) chronicle.Start();
    }

    public override void Advance(double until, Recorder recorder)
    {
        crossings.Latch();
        if (course.Resume()) rest?.NoteJump();
        for (var stretch = 0; stretch < StretchesInTurn && Stretch(until, recorder); stretch++)
            situation.Cancellation.ThrowIfCancellationRequested();
        course.Pause();
        situation.Switchboard.Reading = Reading.Live;
    }

    public override void Settle() => rest!.Settle();

    public override void Keep(Snapshot snapshot)
    {
        crossings.Keep(snapshot);
        course.Keep(snapshot);
        rest?.Keep(snapshot);
        foreach (var chronicle in chronicles) chronicle.Keep(snapshot);
    }

    /// <summary>Goes as far as the present step allows, and says whether the motion can go straight on.</summary>
    private bool Stretch(double until, Recorder recorder)
    {
        var (from, lag) = (situation.Now, ShortestLag());
        if (from >= course.Solver.Time && !Step(until, lag)) return false;

        var to = Math.Min(Math.Min(until, course.Arc.End), from + lag);
        var ripe = FirstHazard(from, to);
        var dry = course.FirstToRunOut(from, to = Math.Min(to, ripe));
        var flip = crossings.First(from, to = Math.Min(to, dry));
        to = Math.Min(to, flip);

        if (to > from) foreach (var chronicle in chronicles) chronicle.Extend(from, to);
        Record(recorder, from, to, upToTies: to == flip && crossings.IsJustAfter);
        course.Show(to);
        crossings.Hold();
        if (to == flip) crossings.Flip();
        if (to == dry) course.RunOut(to);
        if (to == flip || to == dry || to == ripe) return false;
        if (Instant.Latest(to) < until) return true;
        situation.Values[Scope.TimeSlot] = until;
        return false;
    }

    private bool Step(double until, double lag)
    {
        var isAlone = double.IsPositiveInfinity(until);
        if (isAlone && rest!.HasLasted)
        {
            Settle();
            return false;
        }

        if (situation.Now > course.Solver.Time) course.Solver.Restart(situation.Now);
        course.Step(until, lag);
        rest?.Observe(isAlone);
        return true;
    }

    private double FirstHazard(double from, double to)
    {
        var first = double.PositiveInfinity;
        foreach (var i in hazards) first = Math.Min(first, course.Arc.FirstZero(i, 1, from, Math.Min(first, to)));
        return first;
    }

    private double ShortestLag()
    {
        if (chronicles.Length == 0) return double.PositiveInfinity;
        var (timeline, shortest) = (situation.Plan.Timeline, double.PositiveInfinity);
        foreach (var chronicle in chronicles) shortest = Math.Min(shortest, chronicle.Lag());
        var least = timeline.IsEndless ? Math.Max(1, situation.Now - timeline.Start) : timeline.End - timeline.Start;
        return Math.Max(shortest, least / MostStretchesForLag);
    }

    private void Record(Recorder recorder, double from, double to, bool upToTies)
    {
        while (upToTies ? recorder.Next < to : recorder.IsDueBefore(to))
        {
            course.Show(Math.Max(recorder.Next, from));
            situation.Values[Scope.TimeSlot] = recorder.Next;
            recorder.Record();
        }
    }
}
