using PoissonPlatform.Kernel.Persistence;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Replications;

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

    private readonly ReplicationState replication;
    private readonly DenseOutput output;
    private readonly LagHistory[] histories;
    private readonly Crossings crossings;
    private readonly SteadyState? rest;
    private readonly int[] hazards;

    private LevelMotion(ReplicationState replication) : base(replication)
    {
        this.replication = replication;
        output = new DenseOutput(replication);
        histories = [.. replication.Lags.Calls.Select(call => new LagHistory(replication, output, call))];
        crossings = new Crossings(replication, output);
        var watched = replication.Switchboard.Hazards;
        hazards = [.. watched.Select(slot => Array.BinarySearch(output.Equations.Slots, slot))];
        if (replication.Plan.Timeline.IsEndless)
            rest = new SteadyState(replication, output,
                [.. crossings.Reads, .. watched, .. histories.Select(_ => Scope.TimeSlot)]);
    }

    public override bool IsIdle => rest?.IsReached ?? false;

    /// <summary>Whether the levels follow plain equations: with no switch, no lag and no peak to find.</summary>
    public bool IsSmooth => replication.Switchboard.Switches.Count == 0 && histories.Length == 0
        && !Lowering.Peaks.Of(replication.Plan, varying: true).Any();

    public Integration.Tolerance Tolerance => output.Tolerance;

    /// <summary>The motion of a model in which something changes between jumps, or else null.</summary>
    public static LevelMotion? For(ReplicationState replication) =>
        replication.HasVaryingConditions || Slopes.MovingStates(replication.Plan).Any() || !replication.Lags.Calls.IsEmpty
        || Lowering.Peaks.Of(replication.Plan, varying: true).Any() ? new LevelMotion(replication) : null;

    public override void Start()
    {
        replication.Switchboard.Reading = Reading.Live;
        output.Start();
        crossings.Start();
        rest?.Start();
        foreach (var history in histories) history.Start();
    }

    public override void Advance(double until, Recorder recorder)
    {
        crossings.Latch();
        if (output.Resume()) rest?.NoteJump();
        for (var stretch = 0; stretch < StretchesInTurn && Stretch(until, recorder); stretch++)
            replication.Cancellation.ThrowIfCancellationRequested();
        output.Pause();
        replication.Switchboard.Reading = Reading.Live;
    }

    public override void Settle() => rest!.Settle();

    public override void SaveOrRestore(Snapshot snapshot)
    {
        crossings.SaveOrRestore(snapshot);
        output.SaveOrRestore(snapshot);
        rest?.SaveOrRestore(snapshot);
        foreach (var history in histories) history.SaveOrRestore(snapshot);
    }

    /// <summary>Goes as far as the present step allows, and says whether the motion can go straight on.</summary>
    private bool Stretch(double until, Recorder recorder)
    {
        var (from, lag) = (replication.Now, ShortestLag());
        if (from >= output.Solver.Time && !Step(until, lag)) return false;

        var to = Math.Min(Math.Min(until, output.Arc.End), from + lag);
        var ripe = FirstHazard(from, to);
        var dry = output.FirstToRunOut(from, to = Math.Min(to, ripe));
        var flip = crossings.First(from, to = Math.Min(to, dry));
        to = Math.Min(to, flip);

        if (to > from) foreach (var history in histories) history.Extend(from, to);
        Record(recorder, from, to, upToTies: to == flip && crossings.IsJustAfter);
        output.Show(to);
        crossings.Hold();
        if (to == flip) crossings.Flip();
        if (to == dry) output.RunOut(to);
        if (to == flip || to == dry || to == ripe) return false;
        if (Instant.Latest(to) < until) return true;
        replication.Values[Scope.TimeSlot] = until;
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

        if (replication.Now > output.Solver.Time) output.Solver.Restart(replication.Now);
        output.Step(until, lag);
        rest?.Observe(isAlone);
        return true;
    }

    private double FirstHazard(double from, double to)
    {
        var first = double.PositiveInfinity;
        foreach (var i in hazards) first = Math.Min(first, output.Arc.FirstZero(i, 1, from, Math.Min(first, to)));
        return first;
    }

    private double ShortestLag()
    {
        if (histories.Length == 0) return double.PositiveInfinity;
        var (timeline, shortest) = (replication.Plan.Timeline, double.PositiveInfinity);
        foreach (var history in histories) shortest = Math.Min(shortest, history.Lag());
        var least = timeline.IsEndless ? Math.Max(1, replication.Now - timeline.Start) : timeline.End - timeline.Start;
        return Math.Max(shortest, least / MostStretchesForLag);
    }

    private void Record(Recorder recorder, double from, double to, bool upToTies)
    {
        while (upToTies ? recorder.Next < to : recorder.IsDueBefore(to))
        {
            output.Show(Math.Max(recorder.Next, from));
            replication.Values[Scope.TimeSlot] = recorder.Next;
            recorder.Record();
        }
    }
}
