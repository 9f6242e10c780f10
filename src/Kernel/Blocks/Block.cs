using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Ensembles;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Telemetry;
using PoissonPlatform.Kernel.Time;

namespace PoissonPlatform.Kernel.Blocks;

/// <summary>
/// Runs many replications at once, one in each vector lane. Compiled code makes the steps, and flags the few lanes that need
/// more: a grid point, an end, or trouble. A finished lane takes the next replication, and one in error is run again on the
/// clock, which words the message. The results are the clock's, to the digit.
/// </summary>
internal abstract class Block
{
    private const int StepsBetweenChecks = 1 << 10;
    private const int StepsBeforeDoubt = 1 << 18;
    private const int LaneStepsBetweenSamples = 1 << 16;

    /// <summary>A lane whose time grows by less than this share between two doubts may be exploding.</summary>
    private const double Crawl = 1e-5;

    private readonly Worker worker;
    private readonly Lane[] lanes;
    private readonly byte[] flags;
    private readonly int width;
    private int live;
    private bool isPrepared;
    private long sampleAt = KernelMetrics.Instruments is null ? long.MaxValue : LaneStepsBetweenSamples / 16;
    private long flushed;
    private string? mechanism;

    protected Block(Worker worker, InstructionSet set, int vectors)
    {
        (this.worker, width, Set, Vectors) = (worker, set.Width, set, vectors);
        Columns = new Columns(width, vectors);
        States = Columns.Add(Replication.Values.Length);
        Horizon = Columns.Add(1)[0];
        lanes = [.. Enumerable.Range(0, vectors * width).Select(_ => new Lane(new double[worker.Clock.Recorder.Path.Length]))];
        flags = new byte[(vectors + 7) / 8 * 8];
    }

    /// <summary>What became of a flagged lane.</summary>
    protected enum Verdict { GoesOn, Ended, NeedsClock }

    protected InstructionSet Set { get; }

    protected int Vectors { get; }

    protected Columns Columns { get; }

    /// <summary>A column for each slot. The time's slot holds the lane's progress, in the block's own unit.</summary>
    protected Area States { get; }

    /// <summary>The progress at which a lane next needs attention.</summary>
    protected Address Horizon { get; }

    /// <summary>Holds one lane at a time, for scalar work.</summary>
    protected ReplicationState Replication => worker.Clock.Replication;

    protected Timeline Timeline => Replication.Plan.Timeline;

    /// <summary>The lanes whose next draws must be replaced, in <see cref="Amend"/>.</summary>
    protected List<int> Amended { get; } = [];

    /// <summary>The lanes below this one hold replications.</summary>
    public int Live => live;

    /// <summary>The steps of all lanes so far. A kind of block takes off those in which the model did not move.</summary>
    protected long LaneSteps { get; set; }

    public void Run()
    {
        if (!isPrepared) Prepare();
        isPrepared = true;
        Amended.Clear();
        Array.Clear(flags);
        var wanted = Math.Min(lanes.Length, worker.Batch.FairShare);
        live = 0;
        Fill(wanted);
        for (var idle = live; idle < lanes.Length && live > 0; idle++) Columns.Copy(0, idle);

        var group = ColumnRoutine.Group(Vectors);
        for (long steps = 1; live > 0; steps++)
        {
            var vectors = (live + width * group - 1) / (width * group) * group;
            LaneSteps += live;
            if (LaneSteps >= sampleAt) TimeStep(vectors);
            else Step(flags, vectors);
            AttendToFlags(vectors);
            if (2 * live <= wanted) Fill(wanted);
            worker.Batch.Cancellation.ThrowIfCancellationRequested();
            if (steps % StepsBetweenChecks == 0) Check(doubt: steps % StepsBeforeDoubt == 0);
        }

        worker.Clock.Mechanisms[0].Firings += LaneSteps - flushed;
        flushed = LaneSteps;
    }

    /// <summary>Leaves a lane to the clock, which words any error.</summary>
    public void Fail(int lane) => (LaneAt(lane).HasFailed, Columns[Horizon, lane]) = (true, double.NegativeInfinity);

    /// <summary>Compiles its routines, and allocates the columns.</summary>
    protected abstract void Prepare();

    /// <summary>Draws, calls <see cref="AmendDraws"/>, and takes every lane one step on.</summary>
    protected abstract void Step(Span<byte> flags, int vectors);

    /// <summary>Readies a lane whose start values are in place.</summary>
    protected abstract void Begin(int lane, Lane state);

    /// <summary>Deals with a flagged lane, whose values are in the replication.</summary>
    protected abstract Verdict Attend(int lane, Lane state);

    protected abstract void Amend(int lane, Lane state);

    /// <summary>Makes a lane with no replication safe to draw for.</summary>
    protected virtual void Park(int lane)
    {
    }

    /// <summary>Whether a lane that has ended should take its next replication together with others, and not at once.</summary>
    protected virtual bool WaitsForOthers(int lane) => false;

    protected abstract double TimeAt(double progress);

    protected void AmendDraws()
    {
        foreach (var lane in CollectionsMarshal.AsSpan(Amended)) Amend(lane, lanes[lane]);
        Amended.Clear();
    }

    protected Lane LaneAt(int lane) => lanes[lane];

    /// <summary>Puts a lane's values into the replication.</summary>
    protected void Show(int lane)
    {
        var values = Replication.Values;
        for (var slot = 0; slot < values.Length; slot++) values[slot] = Columns[States[slot], lane];
        values[Scope.TimeSlot] = TimeAt(values[Scope.TimeSlot]);
        Replication.Number = lanes[lane].Replication;
    }

    protected bool IsStopped() => worker.Clock.IsStoppedNow();

    /// <summary>Records the lane's next grid point from the values in the replication.</summary>
    protected virtual void Record(Lane state)
    {
        var now = Replication.Now;
        Replication.Values[Scope.TimeSlot] = Timeline.Grid[state.Rows];
        worker.Clock.Recorder.Row().CopyTo(state.Path.AsSpan(state.Rows++ * worker.Clock.Recorder.Width));
        Replication.Values[Scope.TimeSlot] = now;
    }

    /// <summary>Ends a lane in which nothing more happens before the end time.</summary>
    protected Verdict RunOut(Lane state)
    {
        if (Timeline.IsEndless) return Verdict.NeedsClock;
        while (state.Rows < Timeline.Grid.Length) Record(state);
        Replication.Values[Scope.TimeSlot] = Timeline.End;
        return Verdict.Ended;
    }

    private void TimeStep(int vectors)
    {
        var began = Stopwatch.GetTimestamp();
        Step(flags, vectors);
        var ticks = Stopwatch.GetTimestamp() - began;
        KernelMetrics.Instruments!.Time(mechanism ??= Instruments.NameOf(worker.Clock.Mechanisms[0]), ticks, live);
        sampleAt = LaneSteps + LaneStepsBetweenSamples;
    }

    // From the last lane down, so that a lane which is moved into a gap has already been seen to.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AttendToFlags(int vectors)
    {
        var words = MemoryMarshal.Cast<byte, ulong>(flags.AsSpan());
        for (var word = (vectors - 1) / 8; word >= 0; word--)
        {
            for (var bits = words[word]; bits != 0;)
            {
                var bit = BitOperations.Log2(bits);
                bits ^= 1UL << bit;
                var lane = (word * 8 + bit / 8) * width + bit % 8;
                if (lane < live) Settle(lane);
                else Park(lane);
            }

            words[word] = 0;
        }
    }

    private void Settle(int lane)
    {
        var (state, verdict) = (lanes[lane], Verdict.NeedsClock);
        Show(lane);
        try
        {
            if (!state.HasFailed) verdict = Attend(lane, state);
        }
        catch (SimulationException)
        {
            // The clock meets the same error.
        }

        if (verdict == Verdict.GoesOn) return;
        if (verdict == Verdict.Ended) Finish(state);
        else worker.RunOnClock(state.Replication);
        Vacate(lane);
    }

    private void Finish(Lane state)
    {
        var recorder = worker.Clock.Recorder;
        var last = state.Rows < Timeline.Grid.Length ? recorder.Row() : [];
        for (var row = state.Rows; row < Timeline.Grid.Length; row++) last.CopyTo(state.Path.AsSpan(row * last.Length));
        worker.Finish(state.Replication, recorder.Outputs(), state.Path);
    }

    private void Vacate(int lane)
    {
        if (!WaitsForOthers(lane) && Refill(lane)) return;
        live--;
        if (lane != live) Columns.Copy(live, lane);
        (lanes[lane], lanes[live]) = (lanes[live], lanes[lane]);
        if (Amended.IndexOf(live) is >= 0 and var moved) Amended[moved] = lane;
        Park(live);
    }

    private void Fill(long wanted)
    {
        while (live < wanted && Refill(live)) live++;
    }

    private bool Refill(int lane)
    {
        while (worker.Claim() is { } replication)
        {
            try
            {
                Replication.SetStartValues(replication);
            }
            catch (SimulationException failure)
            {
                worker.Batch.Fail(replication, failure);
                continue;
            }

            var (state, values) = (lanes[lane], Replication.Values);
            for (var slot = 0; slot < values.Length; slot++) Columns[States[slot], lane] = values[slot];
            (state.Replication, state.Rows, state.TimeAtDoubt, state.IsNew, state.HasFailed) =
                (replication, 0, double.NaN, true, false);
            Begin(lane, state);
            Amended.Add(lane);
            return true;
        }

        return false;
    }

    /// <summary>
    /// Reports progress, drops lanes that are no longer wanted, and lets the clock judge one that may never end.
    /// </summary>
    private void Check(bool doubt)
    {
        var (doubtful, partial) = (-1, 0.0);
        for (var lane = live - 1; lane >= 0; lane--)
        {
            if (lanes[lane].Replication >= worker.Batch.End) Drop(lane);
        }

        for (var lane = 0; lane < live; lane++)
        {
            var (state, now) = (lanes[lane], TimeAt(Columns[States[Scope.TimeSlot], lane]));
            partial += (now - Timeline.Start) / (Timeline.End - Timeline.Start);
            if (!doubt) continue;
            var isStuck = now - state.TimeAtDoubt <= (Timeline.IsEndless ? double.MaxValue : Crawl * (now - Timeline.Start));
            if (isStuck && (doubtful < 0 || state.Replication < lanes[doubtful].Replication)) doubtful = lane;
            state.TimeAtDoubt = now;
        }

        worker.Report(partial);
        if (doubtful < 0) return;
        worker.RunOnClock(lanes[doubtful].Replication);
        Drop(doubtful);
    }

    private void Drop(int lane)
    {
        Amended.Remove(lane);
        Vacate(lane);
    }

    /// <summary>What a lane holds outside the columns.</summary>
    protected sealed class Lane(double[] path)
    {
        public double[] Path => path;

        public long Replication { get; set; }

        /// <summary>The number of grid points recorded.</summary>
        public int Rows { get; set; }

        /// <summary>Whether its streams have yet to be seeded.</summary>
        public bool IsNew { get; set; }

        /// <summary>Whether it has met an error in mid-step.</summary>
        public bool HasFailed { get; set; }

        public double TimeAtDoubt { get; set; }
    }
}
