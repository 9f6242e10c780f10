using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using PoissonPlatform.Plugins.Samplers.Lanes;

namespace PoissonPlatform.Plugins.Samplers.Filters;

/// <summary>P(0) is at least 1 - mean, so one comparison proves most small-mean draws to be 0.</summary>
internal static unsafe class ZeroFilter
{
    /// <summary>For each byte, the places of its set bits.</summary>
    private static readonly ushort[] Places = ListPlaces();

    /// <summary>Lists the cells that it cannot prove to be 0.</summary>
    /// <returns>The length of the list.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static nint Run<T>(double* uniforms, double* means, nint length, ushort* open) where T : unmanaged, ILanes<T>
    {
        nint i = 0, listed = 0;
        fixed (ushort* places = Places)
        {
            var first = Vector128<ushort>.Zero;
            for (var last = length - 8; i <= last; i += 8, first += Vector128.Create((ushort)8))
            {
                var bits = Unproved<T>(uniforms, means, i);
                if (T.Count < 8) bits |= Unproved<T>(uniforms, means, i + T.Count) << T.Count;
                if (T.Count < 4) bits |= Unproved<T>(uniforms, means, i + 4) << 4 | Unproved<T>(uniforms, means, i + 6) << 6;

                // Writing eight numbers and keeping the first few needs no branch.
                (Vector128.Load(places + 8 * (nuint)bits) + first).Store(open + listed);
                listed += (nint)uint.PopCount(bits);
            }
        }

        for (; i < length; i++)
        {
            open[listed] = (ushort)i;
            listed += uniforms[i] + means[i] < 1 ? 0 : 1;
        }

        return listed;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Unproved<T>(double* uniforms, double* means, nint i) where T : unmanaged, ILanes<T> =>
        T.NotLess(T.Load(uniforms + i) + T.Load(means + i), 1);

    private static ushort[] ListPlaces()
    {
        var places = new ushort[256 * 8];
        for (var bits = 0; bits < 256; bits++)
        {
            for (int rest = bits, at = 8 * bits; rest != 0; rest &= rest - 1)
                places[at++] = (ushort)BitOperations.TrailingZeroCount(rest);
        }

        return places;
    }
}
