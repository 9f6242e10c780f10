using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using PoissonPlatform.Plugins.Samplers.Lanes;

namespace PoissonPlatform.Plugins.Delays;

/// <summary>Finds the lanes that have work, as the bits of a word.</summary>
internal static unsafe class LaneMask
{
    public const int Lanes = 64;

    /// <summary>A bit for each of at most <see cref="Lanes"/> counts, set if it is above the limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Above(ReadOnlySpan<double> counts, double limit) =>
        counts is [var only] ? (only > limit ? 1UL : 0)
        : Vector512.IsHardwareAccelerated ? Above<Lanes512<double>>(counts, limit)
        : Above<NativeLanes<double>>(counts, limit);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Lowest(ulong mask) => BitOperations.TrailingZeroCount(mask);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ulong Above<T>(ReadOnlySpan<double> counts, double limit) where T : unmanaged, ILanes<T>
    {
        var (mask, i) = (0UL, 0);
        T least = limit;
        fixed (double* count = counts)
        {
            for (; i <= counts.Length - T.Count; i += T.Count) mask |= (ulong)T.Less(least, T.Load(count + i)) << i;
            for (; i < counts.Length; i++) mask |= (count[i] > limit ? 1UL : 0) << i;
        }

        return mask;
    }
}
