using System.Diagnostics;
using System.Runtime.CompilerServices;
using PoissonPlatform.Kernel.Lanes;
using PoissonPlatform.Kernel.Mechanisms.Slices;
using PoissonPlatform.Kernel.Mechanisms.Stages;
using PoissonPlatform.Kernel.Persistence;
using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Kernel.Time;

/// <summary>
/// Runs a block of replications, one in each vector lane, with any mix of mechanisms. Each lane has its own time. Rounds repeat
/// until every lane waits at the end of its slice, and then all draw. A lane that ends takes the next replication.
/// </summary>
internal sealed class Clock(Block block, IReplicationSource source)
{
    /// <summary>Lanes are given up while together they would hold more entities than this.</summary>
    private const double MostEntities = 4_000_000;

    /// <summary>Where most vectors needed full rounds in a slice, so many more slices have only those.</summary>
    private const int SlicesWithoutCross = 15;

    private readonly LaneContext lanes = block.Lanes;
    private readonly int[] attended = new int[block.Lanes.Capacity];
    private readonly StepSampler? sampler = KernelMetrics.Instruments is { } instruments ? new(block, instruments) : null;

    // These are made when the first replication starts, unless the calendar is the whole model.
    private ClockRoutines? routines;
    private LaneVisit? visit;
    private Watchdog? watchdog;
    private int[] entities = [];

    private int mostLanes = block.Lanes.Capacity;
    private double pause = double.PositiveInfinity;
    private bool isPaused, triesCross;
    private int slicesToCross;

    /// <summary>How many lanes to fill, at most.</summary>
    public long Wanted { get; set; } = long.MaxValue;

    public CancellationToken Cancellation
    {
        get;
        set
        {
            field = value;
            for (var lane = 0; lane < lanes.Live; lane++) lanes[lane].Calendar.Replication.Cancellation = value;
        }
    }

    /// <summary>Takes about so many steps. It gives false if no replication is left, or if a lane has paused.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Run(long steps)
    {
        sampler?.Begin();
        for (Fill(); lanes.Live > 0 && !isPaused; Fill())
        {
            Cancellation.ThrowIfCancellationRequested();
            if (steps <= 0) return true;
            steps -= routines is null ? RunAlone(steps) : Step(routines);
        }

        return false;
    }

    /// <summary>Starts replications, if half of the lanes are free.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Fill()
    {
        var wanted = Math.Min(Wanted, mostLanes);
        if (2 * lanes.Live > wanted) return;
        if (!lanes.IsAllocated) Prepare();
        while (lanes.Live < wanted && Refill(lanes.Live)) continue;
    }

    /// <summary>Has <see cref="Run"/> end when a lane has done all that is due by a time.</summary>
    public void PauseAt(double time)
    {
        (pause, isPaused) = (time, false);
        if (visit is null) return;
        visit.Pause = time;
        for (var lane = 0; lane < lanes.Live; lane++)
        {
            visit.SetLimit(lane, lanes[lane].Calendar);
            routines!.Busy.Add(lane);
        }
    }

    /// <summary>Gives up every lane.</summary>
    public void Clear()
    {
        while (lanes.Live > 0) Remove(lanes.Live - 1);
        lanes.Flagged.Clear();
        routines?.Held.Clear();
        isPaused = false;
    }

    /// <summary>The sum of the shares of the run that the lanes have passed.</summary>
    public double Progress()
    {
        var (timeline, sum) = (lanes.Plan.Timeline, 0.0);
        for (var lane = 0; lane < lanes.Live && !timeline.IsEndless; lane++)
            sum += (block.TimeOf(lane) - timeline.Start) / Math.Max(timeline.End - timeline.Start, double.Epsilon);
        return sum;
    }

    /// <summary>Saves or restores one lane, in a form that any lane of a block of any size can take up.</summary>
    public void SaveOrRestore(int lane, Snapshot snapshot, bool withIncidents = false)
    {
        var own = lanes[lane];
        (own.Calendar.Recorder.Current, own.Number) = (own.Path, snapshot.SaveOrRestore(own.Number));
        own.Calendar.SaveOrRestore(snapshot);
        if (withIncidents) own.Incidents.SaveOrRestore(snapshot);
        if (routines is null) return;
        lanes.Columns.SaveOrRestore(lane, snapshot);
        lanes.Number(lane);
        foreach (var mechanism in block.Mechanisms) mechanism.SaveOrRestore(lane, snapshot);
        routines.Busy.Add(lane);
    }

    /// <summary>Hands the counts since the last call to the instruments, if they are on.</summary>
    public void FlushCounts() => sampler?.Flush();

    private void Prepare()
    {
        if (!block.Placement.IsAlone)
        {
            routines = new ClockRoutines(block);
            (visit, watchdog) = (new LaneVisit(block, routines) { Pause = pause }, new Watchdog(block, routines));
            entities =
                [.. lanes.Template.Compartments.Where(each => each.Holder is { HasEntities: true }).Select(each => each.Slot)];
        }

        lanes.Allocate();
        block.Slices?.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Step(ClockRoutines code)
    {
        var began = sampler?.IsTiming == true ? Stopwatch.GetTimestamp() : 0;
        var isSlice = block.Slices is not null && code.Busy.IsEmpty;
        if (isSlice) Slice(code, began);
        else Round(code, began);

        if (watchdog!.Tick(isSlice)) watchdog.Check(source.End);
        if (!lanes.Flagged.IsEmptyWith(lanes.Attention, code.Held)) AttendToFlagged(code);
        return 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Round(ClockRoutines code, long began)
    {
        if (block.Slices is not null)
        {
            var vectors = code.Busy.Vectors();
            code.Busy.Clear();
            (triesCross ? code.Cross! : code.Round).Run(vectors);
            code.Busy.Trim(lanes.Live);
            if (triesCross && 2 * ulong.PopCount(code.Busy.Vectors()) > ulong.PopCount(vectors))
                slicesToCross = SlicesWithoutCross;
            triesCross = false;
        }
        else if (watchdog!.Focus < 0) code.Round.Run();
        else code.Round.RunLane(watchdog.Focus);

        if (!block.HasRounds) return;
        foreach (var mechanism in block.Mechanisms) mechanism.AfterRound();
        sampler?.EndRound(began);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Slice(ClockRoutines code, long began)
    {
        block.Slices!.Draw();
        code.Apply!.Run();
        if (code.IsFused && began == 0) return;
        foreach (var mechanism in block.Mechanisms)
        {
            lanes.Collect();
            mechanism.AfterSlice();
            if (began != 0 && mechanism is SlicedFlows or BufferColumns) began = sampler!.TimeSlice(mechanism, began);
        }

        if (!code.IsFused) code.Busy.Invert(lanes.Live);
        triesCross = code.Cross is not null && (slicesToCross == 0 || --slicesToCross == 0);
    }

    // From the last lane down, so that a lane which is moved into a gap has already been seen to.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AttendToFlagged(ClockRoutines code)
    {
        lanes.Collect();
        lanes.Flagged.Add(code.Held);
        lanes.Flagged.Trim(lanes.Live);
        var flagged = lanes.Flagged.Take(attended);
        for (var i = flagged.Length - 1; i >= 0; i--)
        {
            var (lane, own) = (flagged[i], lanes[flagged[i]]);
            var outcome = own.Failure is null ? Attend(lane, own) : LaneOutcome.Ended;
            if (own.Number >= source.End) Evict(lane);
            else if (outcome == LaneOutcome.Ended) End(lane);
            else if (outcome == LaneOutcome.Paused) isPaused = true;
            else if (entities.Length > 0 && lanes.Live > 1 && IsCrowded(own)) Evict(lane);
            else if (!code.IsFused) code.Busy.Add(lane);
        }

        code.Held.Clear();
    }

    private LaneOutcome Attend(int lane, Lane own)
    {
        try
        {
            return visit!.Attend(lane);
        }
        catch (Exception failure) when (failure is SimulationException or DrawException)
        {
            own.Fail(failure);
            return LaneOutcome.Ended;
        }
    }

    /// <summary>Lets a calendar that is the whole model run on, and says how many turns it took.</summary>
    private long RunAlone(long turns)
    {
        var (own, calendar) = (lanes[0], lanes[0].Calendar);
        var (before, hasEnded) = (calendar.Turns, true);
        try
        {
            hasEnded = calendar.RunUntil(pause, turns);
        }
        catch (Exception failure) when (failure is SimulationException or DrawException)
        {
            own.Fail(failure);
        }

        var taken = calendar.Turns - before + 1;
        if (own.Number >= source.End) Evict(0);
        else if (hasEnded) End(0);
        else isPaused = Instant.Latest(calendar.Replication.Now) >= pause;
        return taken;
    }

    private bool IsCrowded(Lane own)
    {
        double members = 0;
        foreach (var slot in entities) members += own.Calendar.Replication.Values[slot];
        if (members * lanes.Live <= MostEntities) return false;
        mostLanes = Math.Clamp((int)(MostEntities / (2 * members)), 1, mostLanes);
        return true;
    }

    private void Evict(int lane)
    {
        source.Return(lanes[lane].Number);
        Remove(lane);
        if (entities.Length > 0) lanes.Release(lanes.Live);
    }

    private void End(int lane)
    {
        var own = lanes[lane];
        try
        {
            // The outputs' streams of a shared calendar were last seeded for another lane.
            if (!lanes.HasOwnCalendars && lanes.Capacity > 1) own.Calendar.Replication.Streams.Seed(own.Number);
            if (own.Failure is null) source.Finish(own);
        }
        catch (Exception failure) when (failure is SimulationException or DrawException)
        {
            own.Fail(failure);
        }

        if (own.Failure is { } error) source.Fail(own.Number, error);

        // Lanes that keep in step have like means, and a sampler is quicker on those. So one that ends late waits for others.
        var waits = block.Slices is { } slices && 2 * lanes.Columns[slices.Slice, lane] >= lanes.Plan.Timeline.SliceCount;
        if (waits || lanes.Live > mostLanes || !Refill(lane)) Remove(lane);
    }

    private void Remove(int lane)
    {
        var last = --lanes.Live;
        watchdog?.Forget(lane, last);
        routines?.Busy.Remove(last);
        if (lane == last) return;
        lanes.Move(last, lane);
        foreach (var mechanism in block.Mechanisms) mechanism.Move(last, lane);
        routines!.Busy.Add(lane);
    }

    private bool Refill(int lane)
    {
        if (source.Claim() is not var (number, saved)) return false;
        var own = lanes[lane];
        own.Begin(number, Cancellation);
        lanes.Live = Math.Max(lanes.Live, lane + 1);
        watchdog?.Forget(lane, lane);
        try
        {
            // Starting rebuilds whatever follows from the replication's number alone, which nothing then need save.
            own.Calendar.Start(number);
            visit?.Start(lane);
            routines?.Busy.Add(lane);
            if (saved is not null) SaveOrRestore(lane, saved, withIncidents: true);
            if (own.Failure is null) return true;
        }
        catch (Exception failure) when (failure is SimulationException or DrawException)
        {
            own.Fail(failure);
        }

        lanes.Flagged.Remove(lane);
        source.Fail(number, own.Failure!);
        Remove(lane);
        return true;
    }
}
