using System.Diagnostics;
using System.Runtime.CompilerServices;
using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Persistence;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Telemetry;

namespace PoissonPlatform.Kernel.Replications;

/// <summary>
/// The part of one replication that cannot run in vectors: its scalar mechanisms, in the order in which ties fire, and the
/// general solver. The clock calls on it at the instants that concern it. Where it is the whole model, it runs on alone.
/// </summary>
internal sealed class Calendar : IWatcher
{
    public const string Standstill =
        "time stands still while events go on without end: a rate explodes, or entities circle with no delay";

    private const int TurnsBetweenChecks = 4096, TimedTurns = 8;

    private readonly ScalarMechanism[] mechanisms;
    private readonly Routine? stop;
    private readonly double end;
    private readonly bool isAlone, stopVaries;

    // Whether nothing happens between jumps, and nothing asks to hear that time has moved.
    private readonly bool isPlain;
    private bool stopIsStale;
    private Progress progress;

    /// <param name="replication">The values and streams.</param>
    /// <param name="mechanisms">What jumps.</param>
    /// <param name="motion">Plans what moves time on, once every condition to locate is known.</param>
    /// <param name="isAlone">Whether no mechanism of the model runs in lanes.</param>
    public Calendar(ReplicationState replication, ScalarMechanism[] mechanisms, Func<Motion> motion, bool isAlone)
    {
        (Replication, this.mechanisms, this.isAlone, end) = (replication, mechanisms, isAlone, replication.Plan.Timeline.End);
        stop = replication.Plan.Model.StopWhen is { } condition ? replication.WatchCondition(condition, this) : null;
        stopVaries = stop is not null && replication.Plan.Varies(replication.Plan.Model.StopWhen!);
        (Recorder, Motion) = (new Recorder(replication), motion());
        isPlain = Motion.GetType() == typeof(Motion) && !replication.IsWatched(Scope.TimeSlot);
    }

    public ReplicationState Replication { get; }

    public Recorder Recorder { get; }

    public Motion Motion { get; }

    public IReadOnlyList<ScalarMechanism> Mechanisms => mechanisms;

    /// <summary>Whether a replication can be saved in mid-course.</summary>
    public bool CanSave => Array.TrueForAll(mechanisms, mechanism => mechanism.CanSave);

    /// <summary>Whether no mechanism will change anything more unless something else changes first.</summary>
    public bool IsIdle => Array.TrueForAll(mechanisms, mechanism => mechanism.IsIdle && !mechanism.IsStale);

    /// <summary>The jumps and moves of this replication so far.</summary>
    public long Turns => progress.Turns;

    /// <summary>How many of the next jumps and moves to time for telemetry.</summary>
    public int Timed { get; private set; }

    /// <summary>When it next needs an instant of its own.</summary>
    public double Due
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            // A move may have ended where the stop condition turns.
            var next = stopIsStale && stopVaries ? Replication.Now : double.PositiveInfinity;
            foreach (var mechanism in mechanisms)
                next = double.MinNative(next, mechanism.IsStale ? Replication.Now : mechanism.Due);
            return next;
        }
    }

    public void Start(long replication)
    {
        Replication.Start(replication);
        Recorder.Start();
        (stopIsStale, progress) = (stop is not null, new() { CheckAt = TurnsBetweenChecks, TimeAtCheck = Replication.Now });
        Motion.Start();
        foreach (var mechanism in mechanisms) mechanism.Start();
    }

    /// <summary>Does all that is due now, and says whether the replication has reached its end or its stop condition.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool RunInstant()
    {
        while (true)
        {
            if (progress.Turns >= progress.CheckAt && Check()) return true;
            var latest = Instant.Latest(Replication.Now);
            if (FirstDue(latest) is { } due) Fire(due);
            else if (latest >= end || IsStopped()) return true;
            else if (!Resume()) return false;
        }
    }

    /// <summary>Has the motion take the time towards a later one, before which nothing is due.</summary>
    public void Advance(double until)
    {
        var (now, began) = (Replication.Now, Timed > 0 && Motion.MovesLevels ? Stopwatch.GetTimestamp() : 0);
        progress.Turns++;
        Motion.Done.Steps++;
        Motion.Advance(until, Recorder);
        if (began != 0) EndTiming(Instruments.Levels, began);
        Replication.Touch(Scope.TimeSlot);
        if (double.IsPositiveInfinity(Replication.Now) && !Replication.Plan.IsDeterministic) throw NothingLeft(now);
    }

    /// <summary>Runs alone until all that is due by a time has happened, or for some turns. Says whether it has ended.</summary>
    public bool RunUntil(double pause, long turns)
    {
        pause = Math.Min(pause, end);
        var last = progress.Turns + turns;
        while (!RunInstant())
        {
            var latest = Instant.Latest(Replication.Now);
            if (latest >= pause || progress.Turns >= last) return false;
            if (isPlain && Timed == 0 && RunUninterrupted(latest, pause, Math.Min(last, progress.CheckAt))) continue;
            Advance(Due is var next && Instant.Latest(next) >= pause ? pause : next);
        }

        return true;
    }

    /// <summary>Has it time its next few jumps and moves.</summary>
    public void Sample() => Timed = TimedTurns;

    /// <summary>Hands the counts since the last call to the instruments.</summary>
    public void Flush(Instruments instruments)
    {
        if (Motion.MovesLevels) instruments.Count(Instruments.Levels, ref Motion.Done);
        foreach (var mechanism in mechanisms)
        {
            var done = new WorkDone { Events = mechanism.Firings, Draws = mechanism.Firings * mechanism.DrawsPerFiring };
            instruments.Count(mechanism.Name, ref done);
            mechanism.Firings = 0;
        }
    }

    public void Notice(int item) => stopIsStale = true;

    public void SaveOrRestore(Snapshot snapshot)
    {
        Replication.SaveOrRestore(snapshot);
        Recorder.SaveOrRestore(snapshot);
        (stopIsStale, progress) = (snapshot.SaveOrRestore(stopIsStale), snapshot.SaveOrRestore(progress));
        foreach (var mechanism in mechanisms) mechanism.SaveOrRestore(snapshot);
        Motion.SaveOrRestore(snapshot);
    }

    public SimulationException NothingLeft(double time) => NeverStops("nothing is left to happen", time);

    public SimulationException TooManySteps() =>
        NeverStops($"the limit of {Limits.StepsWithoutEnd} steps and events is reached", Replication.Now);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Fire(ScalarMechanism mechanism)
    {
        var began = Timed > 0 ? Stopwatch.GetTimestamp() : 0;
        progress.Turns++;
        mechanism.Firings++;
        mechanism.Fire();
        if (began != 0) EndTiming(mechanism.Name, began);
    }

    private void EndTiming(string name, long began)
    {
        KernelMetrics.Instruments!.Time(name, Stopwatch.GetTimestamp() - began);
        Timed--;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ScalarMechanism? FirstDue(double latest)
    {
        foreach (var mechanism in mechanisms)
        {
            if (mechanism.Due <= latest) return isAlone && mechanism.Due > Replication.Now ? FirstThatTies(mechanism) : mechanism;
        }

        return null;
    }

    // An instant that something else began may end between two times that tie. It is then drawn out, to keep their order.
    private ScalarMechanism FirstThatTies(ScalarMechanism due)
    {
        var first = 0;
        while (mechanisms[first].Due > Instant.Latest(due.Due)) first++;
        if (mechanisms[first] != due) Replication.Values[Scope.TimeSlot] = due.Due;
        return mechanisms[first];
    }

    private bool IsStopped() => stopIsStale && (stopIsStale = stop!.Evaluate() != 0);

    /// <summary>Resumes the stale mechanisms, and says whether there were any.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Resume()
    {
        var any = false;
        foreach (var mechanism in mechanisms)
        {
            if (!mechanism.IsStale) continue;
            mechanism.Resume();
            any = true;
        }

        return any;
    }

    /// <summary>
    /// Moves and fires with one look at each mechanism, for as long as each instant has one thing due and no grid point comes
    /// between. It says whether it did.
    /// </summary>
    private bool RunUninterrupted(double latest, double pause, long last)
    {
        var (all, limit, first) = (mechanisms, Math.Min(pause, Recorder.Next), progress.Turns);
        ref var now = ref Replication.Values[Scope.TimeSlot];
        while (progress.Turns + 2 <= last)
        {
            var (next, second, isStale) = (double.PositiveInfinity, double.PositiveInfinity, false);
            ScalarMechanism? earliest = null;
            foreach (var mechanism in all)
            {
                var due = mechanism.Due;
                isStale |= mechanism.IsStale;
                second = double.MinNative(second, double.MaxNative(next, due));
                if (due < next) (next, earliest) = (due, mechanism);
            }

            if (next <= latest || IsStopped()) break;
            if (isStale && Resume()) continue;
            latest = Instant.Latest(next);
            if (!(latest < limit && latest < second)) break;
            now = next;
            progress.Turns += 2;
            earliest!.Firings++;
            earliest.Fire();
        }

        return progress.Turns > first;
    }

    /// <summary>Checks fall on fixed turns, because they can end a replication. It says whether a steady state has.</summary>
    private bool Check()
    {
        Replication.Cancellation.ThrowIfCancellationRequested();
        var (now, before) = (Replication.Now, progress.TimeAtCheck);
        progress.Stalled = Instant.HasStalled(before, now, TurnsBetweenChecks) ? progress.Stalled + TurnsBetweenChecks : 0;
        (progress.TimeAtCheck, progress.CheckAt) = (now, progress.CheckAt + TurnsBetweenChecks);
        if (progress.Stalled > 2L * Limits.Entities) throw Replication.Fail(Standstill);
        if (!isAlone || !double.IsPositiveInfinity(end) || IsStopped()) return false;

        if (IsIdle && (Motion.IsIdle || Array.Exists(mechanisms, mechanism => mechanism.WatchesLevels)))
        {
            if (!Replication.Plan.IsDeterministic) throw NothingLeft(now);
            Motion.Settle();
            return true;
        }

        return progress.Turns > 2 * Limits.StepsWithoutEnd ? throw TooManySteps() : false;
    }

    private SimulationException NeverStops(string because, double time)
    {
        var condition = Replication.Plan.Model.StopWhen;
        var what = condition is null ? "no steady state is reached" : $"the stop condition '{condition}' is never met";
        Replication.Values[Scope.TimeSlot] = time;
        return Replication.Fail($"{what}: {because}. Give an end time with 'time 0 to ...' or --until", condition?.Place);
    }

    private record struct Progress(long Turns, long CheckAt, double TimeAtCheck, long Stalled);
}
