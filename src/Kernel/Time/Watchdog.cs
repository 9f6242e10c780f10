using PoissonPlatform.Kernel.Lanes;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Time;

/// <summary>
/// Ends a lane whose time stands still. That, like the limit of steps, takes millions of rounds to be sure of, so the lowest
/// lane under suspicion runs alone until it fails or is cleared.
/// </summary>
internal sealed class Watchdog(Block block, ClockRoutines routines)
{
    private const int StepsBetweenChecks = 1 << 10;
    private const int Suspicious = 1 << 16;

    private readonly LaneContext lanes = block.Lanes;
    private int steps;
    private bool hasSliced;

    // Once a long replication has ended by itself, others are not suspected for their length.
    private bool trustsLongRuns;

    /// <summary>The lane that runs alone, or -1.</summary>
    public int Focus { get; private set; } = -1;

    /// <summary>Counts a step, and says whether a <see cref="Check"/> is due.</summary>
    public bool Tick(bool isSlice)
    {
        hasSliced |= isSlice;
        return (++steps & StepsBetweenChecks - 1) == 0;
    }

    /// <summary>Hears that a lane is given up, and that another takes its place.</summary>
    public void Forget(int lane, int moved)
    {
        if (Focus == lane) (Focus, trustsLongRuns) = (-1, true);
        else if (Focus == moved) Focus = lane;
    }

    /// <param name="unwanted">The replications from this one on are given up.</param>
    public void Check(long unwanted)
    {
        var suspect = -1;
        for (var lane = 0; lane < lanes.Live; lane++)
        {
            var (own, now) = (lanes[lane], block.TimeOf(lane));
            if (own.Number >= unwanted) lanes.Flagged.Add(lane);
            if (Focus >= 0 && lane != Focus) continue;
            var hasStalled = !hasSliced && (block.Slices is null || routines.Busy.Has(lane))
                && Instant.HasStalled(own.TimeAtCheck, now, StepsBetweenChecks);
            (own.Stalled, own.TimeAtCheck) = (hasStalled ? own.Stalled + StepsBetweenChecks : 0, now);
            if (own.Stalled > 2L * Limits.Entities) lanes.Fail(lane, lanes.Load(lane).Replication.Fail(Calendar.Standstill));
            var isLong = !trustsLongRuns && lanes.Columns[routines.Moves, lane] > 4 * Suspicious;
            if ((own.Stalled > Suspicious || isLong) && (suspect < 0 || own.Number < lanes[suspect].Number)) suspect = lane;
        }

        (Focus, hasSliced) = (block.Slices is null ? suspect : -1, false);
    }
}
