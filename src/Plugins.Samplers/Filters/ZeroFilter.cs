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

    /// <summary>Writes 0 in every cell, and lists those that it has not proved. The list needs room for 8 more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static nint Run<T>(in Cells given, ushort* open) where T : unmanaged, ILanes<T>
    {
        var cells = given;
        nint i = 0, listed = 0;
        fixed (ushort* places = Places)
        {
            var first = Vector128<ushort>.Zero;
            for (; i + 8 <= cells.Length; i += 8, first += Vector128.Create((ushort)8))
            {
                var unproved = Clear<T>(cells, i);
                if (T.Count < 8) unproved |= Clear<T>(cells, i + T.Count) << T.Count;
                if (T.Count < 4) unproved |= Clear<T>(cells, i + 4) << 4 | Clear<T>(cells, i + 6) << 6;
                (Vector128.Load(places + 8 * unproved) + first).Store(open + listed);
                listed += BitOperations.PopCount(unproved);
            }
        }

        for (; i < cells.Length; i++)
        {
            cells.Counts[i] = 0;
            open[listed] = (ushort)i;
            listed += cells.Uniforms[i] + cells.Means[i] < 1 ? 0 : 1;
        }

        return listed;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Clear<T>(Cells cells, nint i) where T : unmanaged, ILanes<T>
    {
        var unproved = T.NotLess(T.Load(cells.Uniforms + i) + T.Load(cells.Means + i), 1);
        T.Store(cells.Counts + i, default);
        return unproved;
    }

    private static ushort[] ListPlaces()
    {
        var places = new ushort[256 * 8];
        for (var bits = 0; bits < 256; bits++)
        {
            for (int rest = bits, at = 8 * bits; rest != 0; rest &= rest - 1) places[at++] = (ushort)BitOperations.TrailingZeroCount(rest);
        }

        return places;
    }
}
