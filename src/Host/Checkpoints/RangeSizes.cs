namespace PoissonPlatform.Host.Checkpoints;

/// <summary>How many replications each local range holds. Lanes drain at the end of a range, so few long ones are best.</summary>
internal sealed class RangeSizes
{
    private const int LeastFillings = 4;
    private readonly int threads;
    private readonly long least;

    /// <summary>For a run in which <paramref name="replications"/> are yet to be begun.</summary>
    public RangeSizes(int lanes, int threads, long replications)
    {
        // The least size divides the run evenly among the threads, so that in a small run none is left idle.
        var rangesPerThread = Math.Max(1, replications / threads / (lanes > 1 ? LeastFillings * lanes : 1));
        (this.threads, least) = (threads, Math.Max(0, replications - 1) / (threads * rangesPerThread) + 1);
    }

    /// <summary>
    /// Ranges grow with what is finished, because another build must begin the running ones again. They shrink towards the end
    /// (guided self-scheduling), so that the threads finish together.
    /// </summary>
    public long Next(long finished, long unassigned) =>
        Math.Max(least, Math.Min(finished / threads, unassigned / (2 * threads - 1)));
}
