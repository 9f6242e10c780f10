using System.Runtime.CompilerServices;
using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Mechanisms;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Telemetry;

namespace PoissonPlatform.Kernel.Time;

/// <summary>
/// Runs one replication at a time, with any mix of mechanisms. It is also the plain twin that the vectorised blocks must equal.
/// At each instant everything due fires, in the order of <see cref="Roster"/>; then the stop condition is read, then the grid.
/// </summary>
internal sealed class Clock : IWatcher
{
    public const string Standstill =
        "time stands still while events go on without end: a rate explodes, or entities circle with no delay";

    private const int TurnsBetweenChecks = 4096;
    private readonly Mechanism[] mechanisms;
    private readonly Motion motion;
    private readonly Routine? stop;
    private readonly double end;

    // Whether nothing happens between jumps, and nothing asks to hear that time has moved.
    private readonly bool isPlain;
    private readonly Pacer pacer = new();
    private readonly TurnTimer? timer;
    private bool stopIsStale;
    private long turns;
    private long moves;

    // The turns at which the next pulse is due, and at which the loop must next look up for any reason.
    private long pulseAt;
    private long lookAt;
    private double timeAtCheck;
    private int stalledChecks;

    public Clock(Plan plan)
    {
        Replication = new ReplicationState(plan);
        end = plan.Timeline.End;
        mechanisms = [.. Roster.Mechanisms(Replication)];
        stop = plan.Model.StopWhen is { } condition ? Replication.WatchCondition(condition, this) : null;
        Recorder = new Recorder(Replication);
        motion = Roster.Motion(Replication, mechanisms);
        isPlain = !HasMotion && !Replication.IsWatched(Scope.TimeSlot);
        if (KernelMetrics.Instruments is { } instruments) timer = new TurnTimer(instruments, mechanisms, motion.MovesLevels);
    }

    public ReplicationState Replication { get; }

    public Recorder Recorder { get; }

    public IReadOnlyList<Mechanism> Mechanisms => mechanisms;

    public Motion Motion => motion;

    /// <summary>Whether anything happens between jumps.</summary>
    public bool HasMotion => motion.GetType() != typeof(Motion);

    /// <summary>Whether a replication can be saved in mid-course.</summary>
    public bool CanSave => Array.TrueForAll(mechanisms, mechanism => mechanism.CanSave);

    public bool HasEnded { get; private set; }

    /// <summary>Called about once a millisecond, between two jumps, where it may be saved.</summary>
    public Action? Pulse { get; set; }

    /// <summary>Runs a whole replication. Its outputs and path are then in the recorder.</summary>
    public void Run(long replication)
    {
        Start(replication);
        RunUntil(end);
    }

    public void Start(long replication)
    {
        Replication.Start(replication);
        Recorder.Start();
        timer?.Stop();
        (pulseAt, lookAt) = (pulseAt - turns, Math.Min(pulseAt - turns, TurnsBetweenChecks - 1));
        (HasEnded, stopIsStale, turns, timeAtCheck, stalledChecks) = (false, stop is not null, 0, Replication.Now, 0);
        motion.Start();
        foreach (var mechanism in mechanisms) mechanism.Start();
    }

    /// <summary>Goes on until all that is due by a time has happened, or the replication ends.</summary>
    public void RunUntil(double pause)
    {
        pause = Math.Min(pause, end);
        while (!HasEnded)
        {
            if (turns >= lookAt) LookUp();
            if (HasEnded) return;
            turns++;
            var latest = Instant.Latest(Replication.Now);
            if (FirstDue(latest) is { } due) Fire(due);
            else if (latest >= end || IsStopped()) End();
            else if (latest >= pause) return;
            else if (!isPlain || !RunUninterrupted(latest, pause)) MoveOn(latest, pause);
        }
    }

    public bool IsStoppedNow() => stop is not null && stop.Evaluate() != 0;

    /// <summary>Hands the counts since the last call to the instruments, if they are on.</summary>
    public void FlushCounts()
    {
        if (timer is null || KernelMetrics.Instruments is not { } instruments) return;
        timer.Stop();
        if (motion.MovesLevels) instruments.CountMoves(moves);
        foreach (var mechanism in mechanisms) instruments.CountFirings(mechanism, mechanism.Firings);
        foreach (var mechanism in mechanisms) mechanism.Firings = 0;
        moves = 0;
    }

    public void Notice(int item) => stopIsStale = true;

    public void SaveOrRestore(Snapshot snapshot)
    {
        var untilPulse = Math.Max(pulseAt - turns, 1);
        timer?.Stop();
        Replication.SaveOrRestore(snapshot);
        Recorder.SaveOrRestore(snapshot);
        (HasEnded, stopIsStale, turns) = (snapshot.SaveOrRestore(HasEnded), snapshot.SaveOrRestore(stopIsStale), snapshot.SaveOrRestore(turns));
        if (snapshot.IsRestoring) (pulseAt, lookAt) = (turns + untilPulse, turns);
        foreach (var mechanism in mechanisms) mechanism.SaveOrRestore(snapshot);
        motion.SaveOrRestore(snapshot);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Fire(Mechanism mechanism)
    {
        mechanism.Firings++;
        mechanism.Fire();
    }

    // Checks fall on fixed turns, because they can end a replication. Pulses and samples go by the wall clock, and change
    // nothing.
    private void LookUp()
    {
        if (timer is { IsTiming: true }) timer.Lap();
        if (turns >= pulseAt)
        {
            timer?.Stop();
            pulseAt = turns + pacer.Next();
            Pulse?.Invoke();
            timer?.Begin();
        }

        var checkAt = turns | (TurnsBetweenChecks - 1);
        if (turns == checkAt) Check();
        lookAt = timer is { IsTiming: true } || turns == checkAt ? turns + 1 : Math.Min(checkAt, pulseAt);
    }

    private Mechanism? FirstDue(double latest)
    {
        foreach (var mechanism in mechanisms)
        {
            if (mechanism.Due <= latest) return mechanism.Due > Replication.Now ? FirstThatTies(mechanism) : mechanism;
        }

        return null;
    }

    // An instant that something else began may end between two times that tie. It is then drawn out, to keep their order.
    private Mechanism FirstThatTies(Mechanism due)
    {
        var first = 0;
        while (mechanisms[first].Due > Instant.Latest(due.Due)) first++;
        if (mechanisms[first] != due) Replication.Values[Scope.TimeSlot] = due.Due;
        return mechanisms[first];
    }

    private bool IsStopped()
    {
        if (!stopIsStale) return false;
        stopIsStale = false;
        return stop!.Evaluate() != 0;
    }

    /// <summary>
    /// Does what <see cref="MoveOn"/> and the turn after it would, with one look at each mechanism, for as long as each instant
    /// has one thing due and no grid point or check comes between. It says whether it did any.
    /// </summary>
    private bool RunUninterrupted(double latest, double pause)
    {
        var (all, limit) = (mechanisms, Math.Min(pause, Recorder.Next));
        ref var now = ref Replication.Values[Scope.TimeSlot];
        var (first, last) = (turns, lookAt - 1);
        while (turns < last)
        {
            var (next, second, isStale) = (double.PositiveInfinity, double.PositiveInfinity, false);
            Mechanism? earliest = null;
            foreach (var mechanism in all)
            {
                var due = mechanism.Due;
                isStale |= mechanism.IsStale;
                second = double.MinNative(second, double.MaxNative(next, due));
                if (due < next) (next, earliest) = (due, mechanism);
            }

            if (next <= latest || (stopIsStale && (stopIsStale = IsStoppedNow()))) break;
            if (isStale && TryResume()) continue;
            latest = Instant.Latest(next);
            if (isStale || !(latest < limit && latest < second)) break;
            now = next;
            turns += 2;
            Fire(earliest!);
        }

        // The caller has counted the first move, so the count is the same wherever the hurry is broken off.
        if (turns == first) return false;
        turns--;
        return true;
    }

    /// <summary>Resumes the stale mechanisms, and says whether that left none.</summary>
    private bool TryResume()
    {
        foreach (var mechanism in mechanisms)
        {
            if (mechanism.IsStale) mechanism.Resume();
        }

        foreach (var mechanism in mechanisms)
        {
            if (mechanism.IsStale) return false;
        }

        return true;
    }

    private void MoveOn(double latest, double pause)
    {
        var next = pause;
        foreach (var mechanism in mechanisms)
        {
            if (mechanism.IsStale) mechanism.Resume();
            if (mechanism.Due < next) next = mechanism.Due;
        }

        if (next <= latest) return;
        var now = Replication.Now;
        moves++;
        motion.Advance(Instant.Latest(next) >= pause ? pause : next, Recorder);
        Replication.Touch(Scope.TimeSlot);
        if (!double.IsPositiveInfinity(Replication.Now)) return;

        if (!Replication.Plan.IsDeterministic) throw NeverStops("nothing is left to happen", now);
        End();
    }

    private void End()
    {
        HasEnded = true;
        Recorder.Finish();
    }

    private void Check()
    {
        Replication.Cancellation.ThrowIfCancellationRequested();
        stalledChecks = Replication.Now - timeAtCheck <= Math.Abs(timeAtCheck) * Instant.Tolerance * TurnsBetweenChecks
            ? stalledChecks + 1 : 0;
        timeAtCheck = Replication.Now;
        if ((long)stalledChecks * TurnsBetweenChecks > 2L * Limits.Entities) throw Replication.Fail(Standstill);

        if (!double.IsPositiveInfinity(end) || IsStoppedNow()) return;
        var isStill = motion.IsIdle || Array.Exists(mechanisms, mechanism => mechanism.WatchesLevels);
        if (isStill && Array.TrueForAll(mechanisms, mechanism => mechanism.IsIdle && !mechanism.IsStale))
        {
            if (!Replication.Plan.IsDeterministic) throw NeverStops("nothing is left to happen", Replication.Now);
            motion.Settle();
            End();
        }
        else if (turns > 2 * Limits.StepsWithoutEnd)
            throw NeverStops($"the limit of {Limits.StepsWithoutEnd} steps and events is reached", Replication.Now);
    }

    private SimulationException NeverStops(string because, double time)
    {
        var condition = Replication.Plan.Model.StopWhen;
        var what = condition is null ? "no steady state is reached" : $"the stop condition '{condition}' is never met";
        Replication.Values[Scope.TimeSlot] = time;
        return Replication.Fail($"{what}: {because}. Give an end time with 'time 0 to ...' or --until", condition?.Place);
    }
}
