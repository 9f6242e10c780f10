using System.Runtime.CompilerServices;

namespace PoissonPlatform.Plugins.Delays;

/// <summary>Copies of some lanes' streams, side by side, so that a sampler can take them as a column.</summary>
internal sealed class GatheredStreams(int most)
{
    private readonly ulong[] a = new ulong[most], b = new ulong[most];
    private readonly double[] memory = new double[most];

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Scatter(StreamColumn gathered, ReadOnlySpan<int> indices, StreamColumn streams)
    {
        for (var j = 0; j < indices.Length; j++) streams[indices[j]] = gathered[j];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public StreamColumn Gather(StreamColumn streams, ReadOnlySpan<int> indices)
    {
        var gathered = new StreamColumn(streams.Generator, a, b, memory).Slice(0, indices.Length);
        for (var j = 0; j < indices.Length; j++) gathered[j] = streams[indices[j]];
        return gathered;
    }
}
