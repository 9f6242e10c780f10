using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using PoissonPlatform.Plugins.Samplers.Lanes;

namespace PoissonPlatform.Plugins.Delays;

/// <summary>Finds the lanes that have work, as the bits of a word.</summary>
internal static unsafe class LaneMask
{
    public const int Lanes = 64;

    /// <summary>A bit for each of at most <see cref="Lanes"/> counts, set if it is above 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Of(ReadOnlySpan<double> counts) =>
        counts is [var only] ? (only > 0 ? 1UL : 0)
        : Vector512.IsHardwareAccelerated ? Of<Lanes512<double>>(counts) : Of<NativeLanes<double>>(counts);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ulong Of<T>(ReadOnlySpan<double> counts) where T : unmanaged, ILanes<T>
    {
        var (mask, i) = (0UL, 0);
        fixed (double* count = counts)
        {
            for (; i <= counts.Length - T.Count; i += T.Count) mask |= (ulong)T.Less(0, T.Load(count + i)) << i;
            for (; i < counts.Length; i++) mask |= (count[i] > 0 ? 1UL : 0) << i;
        }

        return mask;
    }
}
