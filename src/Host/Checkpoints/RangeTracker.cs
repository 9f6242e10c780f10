using PoissonPlatform.Kernel;

namespace PoissonPlatform.Host.Checkpoints;

/// <summary>Replications from <paramref name="First"/> up to but not including <paramref name="End"/>.</summary>
internal sealed record ReplicationRange(long First, long End)
{
    public long Count => End - First;
}

/// <summary>Which replications of a run are done, and their tally. Ranges may come in any order, and each counts once.</summary>
internal sealed class RangeTracker(Simulation simulation, Tally? tally, List<ReplicationRange> done)
{
    public Tally Tally => tally ??= simulation.RunRange(0, 0);

    public long Replications { get; } = simulation.Settings.Replications!.Value;

    public long Finished => tally?.Count ?? 0;

    public long Left => Replications - Finished;

    /// <summary>In order, with neighbours joined.</summary>
    public IReadOnlyList<ReplicationRange> Done => done;

    /// <summary>
    /// The lowest replications that are neither done nor <paramref name="running"/>, or null if there are none.
    /// </summary>
    public ReplicationRange? Next(long most, params IEnumerable<ReplicationRange> running)
    {
        long first = 0;
        foreach (var taken in done.Concat(running).Append(new(Replications, Replications)).OrderBy(range => range.First))
        {
            if (taken.First > first) return new(first, first + Math.Min(most, taken.First - first));
            first = Math.Max(first, taken.End);
        }

        return null;
    }

    /// <summary>Counts a range and takes over its tally, unless some of it was counted. One thread calls it at a time.</summary>
    public bool Add(ReplicationRange range, Tally part)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(part.Count, range.Count);
        var at = 0;
        while (at < done.Count && done[at].End <= range.First) at++;
        if (at < done.Count && done[at].First < range.End) return false;
        if (tally is null) tally = part;
        else tally.Merge(part);

        done.Insert(at, range);
        JoinWithNext(at);
        JoinWithNext(at - 1);
        return true;
    }

    private void JoinWithNext(int at)
    {
        if (at < 0 || at + 1 == done.Count || done[at].End != done[at + 1].First) return;
        done[at] = new(done[at].First, done[at + 1].End);
        done.RemoveAt(at + 1);
    }
}
