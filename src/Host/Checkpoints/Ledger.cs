using PoissonPlatform.Kernel;

namespace PoissonPlatform.Host.Checkpoints;

/// <summary>Replications from <paramref name="First"/> up to but not including <paramref name="End"/>.</summary>
internal readonly record struct Stretch(long First, long End)
{
    public long Count => End - First;
}

/// <summary>Which replications of a run are done, and their tally. Ranges may come in any order, and each counts once.</summary>
internal sealed class Ledger(long replications, Tally tally, IEnumerable<Stretch> finished)
{
    private readonly List<Stretch> done = [.. finished];

    public Tally Tally => tally;

    public long Replications => replications;

    public long Left => replications - tally.Count;

    /// <summary>In order, with neighbours joined.</summary>
    public IReadOnlyList<Stretch> Done => done;

    /// <summary>
    /// The lowest replications that are neither done nor <paramref name="running"/>, or null if there are none.
    /// </summary>
    public Stretch? Next(long most, params IEnumerable<Stretch> running)
    {
        long first = 0;
        foreach (var taken in done.Concat(running).Append(new(replications, replications)).OrderBy(range => range.First))
        {
            if (taken.First > first) return new(first, first + Math.Min(most, taken.First - first));
            first = Math.Max(first, taken.End);
        }

        return null;
    }

    /// <summary>Counts a range, unless some of it has been counted already. One thread calls it at a time.</summary>
    public bool Add(Stretch range, Tally part)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(part.Count, range.Count);
        if (done.Exists(other => other.First < range.End && range.First < other.End)) return false;
        tally.Merge(part);
        var touching = done.FindAll(other => other.End == range.First || other.First == range.End).Append(range).ToList();
        done.RemoveAll(touching.Contains);
        done.Add(new(touching.Min(one => one.First), touching.Max(one => one.End)));
        done.Sort((a, b) => a.First.CompareTo(b.First));
        return true;
    }
}
