using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using PoissonPlatform.Plugins.Samplers.Lanes;
using PoissonPlatform.Plugins.Samplers.Quantiles;

namespace PoissonPlatform.Plugins.Samplers.Filters;

/// <summary><see cref="Bonferroni"/> in each lane. It settles all but about mean² of the draws with a mean under 1.</summary>
internal static unsafe class BoundsFilter
{
    /// <summary>For each byte, the places of its clear bits.</summary>
    private static readonly ushort[] Places = ListPlaces();

    /// <summary>Replaces a uniform number by its count where that is proved to be 0 or 1, and lists the other cells.</summary>
    /// <returns>The length of the list.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static nint Run<T>(double* cells, double* means, nint length, Workspace* room) where T : unmanaged, ILanes<T>
    {
        Prove<T>(cells, means, length, room->Proved, 1);
        fixed (ushort* places = Places) return List(room->Proved, length + 7 >> 3, room->OpenCells, places);
    }

    /// <summary>A uniform number that gives the same count as the one that a cell had, proved or not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Restore<T>(T cell, T mean) where T : unmanaged, ILanes<T> =>
        T.IfLess(0, cell, T.IfLess(cell, 1, cell, T.Fma(mean, -0.5, 1)), T.Fma(mean, -0.5, 0.5));

    // The JIT loads a constant at each use, and keeps in a register what it cannot tell to be one. So 1 comes as an argument.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Prove<T>(double* cells, double* means, nint length, byte* proved, double unit)
        where T : unmanaged, ILanes<T>
    {
        T one = unit, two = 2 * unit, half = -0.5 * unit, top = Bonferroni.NearlyOne * unit;
        var end = cells + length;
        for (var last = end - 8; cells <= last; cells += 8, means += 8)
        {
            var bits = Prove(cells, means, one, two, half, top);
            if (T.Count < 8) bits |= Prove(cells + T.Count, means + T.Count, one, two, half, top) << T.Count;
            if (T.Count < 4) bits |= Prove(cells + 4, means + 4, one, two, half, top) << 4;
            if (T.Count < 4) bits |= Prove(cells + 6, means + 6, one, two, half, top) << 6;
            *proved++ = (byte)bits;
        }

        // The cells of a ragged end stay open, and those past it count as proved.
        if (cells < end) *proved = (byte)(255 << (int)(end - cells));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Prove<T>(double* cells, double* means, T one, T two, T minusHalf, T nearlyOne)
        where T : unmanaged, ILanes<T>
    {
        T u = T.Load(cells), mean = T.Load(means), sum = u + mean;
        var isOne = T.WhereLess(T.Max(u, two - sum), T.Fma(mean * minusHalf, mean, nearlyOne));
        var isProved = isOne | T.WhereLess(sum, one);
        T.Store(cells, T.Select(isProved, isOne & one, u));
        return T.Bits(isProved);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static nint List(byte* proved, nint bytes, ushort* open, ushort* places)
    {
        var next = open;
        var first = Vector128<ushort>.Zero;
        for (nint i = 0; i < bytes; i++, first += Vector128.Create((ushort)8))
        {
            // Writing eight numbers and keeping the first few needs no branch.
            nuint bits = proved[i];
            (Vector128.Load(places + 8 * bits) + first).Store(next);
            next += nuint.PopCount(bits ^ 255);
        }

        return (nint)(next - open);
    }

    private static ushort[] ListPlaces()
    {
        var places = new ushort[256 * 8];
        for (var bits = 0; bits < 256; bits++)
        {
            for (int rest = bits ^ 255, at = 8 * bits; rest != 0; rest &= rest - 1)
                places[at++] = (ushort)BitOperations.TrailingZeroCount(rest);
        }

        return places;
    }
}
