namespace PoissonPlatform.Kernel.Ensembles;

/// <summary>
/// A range of replications that threads share out. If some fail, the error is that of the lowest number,
/// however they were shared: those below a failure still run, and those above it are dropped.
/// </summary>
internal sealed class Batch(long first, long count, int threads)
{
    private readonly Lock gate = new();
    private long next = first;
    private long end = first + count;

    /// <summary>The most replications that one thread should hold at once, so that the others have work too.</summary>
    public long FairShare { get; } = (count + threads - 1) / threads;

    /// <summary>The replications from this one on are not wanted.</summary>
    public long End => Volatile.Read(ref end);

    public Exception? Failure { get; private set; }

    /// <summary>Where to keep each replication for a sink, if there is one.</summary>
    public RowBuffer? Rows { get; init; }

    /// <summary>Hears of work done, in replications.</summary>
    public Action<double>? Worked { get; init; }

    /// <summary>Claims the next few replications, fewer as the end nears.</summary>
    public (long First, long End) Claim()
    {
        var size = Math.Clamp((End - Volatile.Read(ref next)) / (16 * threads), 1, 256);
        var until = Interlocked.Add(ref next, size);
        return (until - size, until);
    }

    /// <summary>Passes over the replications below a number, which were claimed before the run was saved.</summary>
    public void Skip(long claimed) => next = Math.Max(next, claimed);

    public void Fail(long replication, Exception failure)
    {
        lock (gate)
        {
            if (Failure is not null && replication >= end) return;
            Failure = failure;
            Volatile.Write(ref end, Math.Min(replication, end));
        }
    }
}
