namespace PoissonPlatform;

/// <summary>What each replication of a run yields.</summary>
/// <param name="Outputs">The names of its outputs.</param>
/// <param name="Recorded">The names recorded on the grid.</param>
/// <param name="Grid">The times of the grid. Empty if there is none.</param>
public sealed record RunShape(ImmutableArray<string> Outputs, ImmutableArray<string> Recorded, ImmutableArray<double> Grid);

/// <summary>Receives replications one by one, in order, on one thread at a time.</summary>
public interface IReplicationSink
{
    /// <summary>Takes one replication. The spans are reused after the call.</summary>
    /// <param name="replication">Its number, from 0.</param>
    /// <param name="outputs">One value for each of <see cref="RunShape.Outputs"/>.</param>
    /// <param name="path">For each time of the grid, a row with one value for each recorded name.</param>
    void Add(long replication, ReadOnlySpan<double> outputs, ReadOnlySpan<double> path);
}
