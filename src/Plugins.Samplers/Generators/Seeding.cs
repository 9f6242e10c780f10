using System.Runtime.CompilerServices;

namespace PoissonPlatform.Plugins.Samplers.Generators;

/// <summary>Makes a stream's 128 bits by SplitMix64.</summary>
internal static class Seeding
{
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static StreamState Start(ulong seed, ulong source, long replication)
    {
        // Each step can be undone, so under one seed no two pairs of source and replication share a state.
        var key = SplitMix(SplitMix(seed) ^ source);
        var a = SplitMix(key + GoldenGamma * (ulong)replication);
        var b = SplitMix(key ^ a);
        return new(a, (a | b) == 0 ? GoldenGamma : b);
    }

    /// <summary>The first output of SplitMix64 from this state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong SplitMix(ulong state)
    {
        var z = state + GoldenGamma;
        z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9;
        z = (z ^ z >> 27) * 0x94D049BB133111EB;
        return z ^ z >> 31;
    }
}
