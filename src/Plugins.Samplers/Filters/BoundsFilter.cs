using System.Runtime.CompilerServices;
using PoissonPlatform.Plugins.Samplers.Generators;
using PoissonPlatform.Plugins.Samplers.Lanes;
using PoissonPlatform.Plugins.Samplers.Quantiles;

namespace PoissonPlatform.Plugins.Samplers.Filters;

/// <summary><see cref="Bonferroni"/> in each lane. It settles all but about mean² of the draws with a mean under 1.</summary>
internal static unsafe class BoundsFilter
{
    /// <summary>Writes the counts that are proved to be 0 or 1. Other cells get their uniform number, and are listed.</summary>
    /// <returns>The length of the list.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static nint Run<T>(in StreamColumn streams, double* cells, double* means, Workspace* room)
        where T : unmanaged, ILanes<T>
    {
        // At 512 bits it pays to run our own generator inside the loop. At 256 it does not.
        var (length, inLoop) = (streams.Length, streams.Length & -8);
        if (T.Count == 8 && streams.Generator is Xoroshiro128Plus)
        {
            if (inLoop < length) streams.Slice(inLoop, length - inLoop).Uniforms(new(cells + inLoop, length - inLoop));
            fixed (ulong* a = streams.A, b = streams.B) Prove<T, Drawing>(new(a, b), cells, means, length, room->OpenBits, 1);
        }
        else
        {
            streams.Uniforms(new(cells, length));
            Prove<T, Drawn>(new(cells), cells, means, length, room->OpenBits, 1);
        }

        return SetBits.List(room->OpenBits, length + 7 >> 3, room->OpenCells);
    }

    /// <summary>For each cell, proved or not, a uniform number that gives the same count as the one that it had.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Restore<T>(double* cells, double* means, double* uniforms, nint length) where T : unmanaged, ILanes<T>
    {
        // The last vector may overlap the one before. There is at least one.
        for (nint next = 0, last = length - T.Count; next < length; next += T.Count)
        {
            var i = Math.Min(next, last);
            T cell = T.Load(cells + i), mean = T.Load(means + i);
            T.Store(uniforms + i, T.IfLess(0, cell, T.IfLess(cell, 1, cell, T.Fma(mean, -0.5, 1)), T.Fma(mean, -0.5, 0.5)));
        }
    }

    // The JIT loads a constant at each use, and keeps in a register what it cannot tell to be one. So 1 comes as an argument.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Prove<T, TSource>(TSource source, double* cells, double* means, nint length, byte* openBits, double unit)
        where T : unmanaged, ILanes<T>
        where TSource : struct, ISource
    {
        var bounds = new Bounds<T>(unit);
        nint i = 0;
        for (var last = length - 8; i <= last; i += 8, openBits++)
        {
            var bits = bounds.Prove(source, cells, means, i);
            if (T.Count < 8) bits |= bounds.Prove(source, cells, means, i + T.Count) << T.Count;
            if (T.Count < 4) bits |= bounds.Prove(source, cells, means, i + 4) << 4;
            if (T.Count < 4) bits |= bounds.Prove(source, cells, means, i + 6) << 6;
            *openBits = (byte)bits;
        }

        if (i < length) *openBits = ProveEach(cells + i, means + i, (int)(length - i));
    }

    /// <summary>Proves the zeros of a ragged end, whose uniform numbers are drawn.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static byte ProveEach(double* cells, double* means, int length)
    {
        var bits = 0L;
        for (var i = 0; i < length; i++)
        {
            var open = Bonferroni.IsZero(cells[i], means[i]) ? 0L : 1;
            ((long*)cells)[i] &= -open;
            bits |= open << i;
        }

        return (byte)bits;
    }

    private interface ISource
    {
        T Uniforms<T>(nint first) where T : unmanaged, ILanes<T>;
    }

    private readonly struct Drawing(ulong* a, ulong* b) : ISource
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Uniforms<T>(nint first) where T : unmanaged, ILanes<T> => UniformsOf<PlusEngine>.Next<T>(a + first, b + first);
    }

    private readonly struct Drawn(double* cells) : ISource
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Uniforms<T>(nint first) where T : unmanaged, ILanes<T> => T.Load(cells + first);
    }

    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct Bounds<T>(double unit) where T : unmanaged, ILanes<T>
    {
        private readonly T one = unit, two = 2 * unit, minusHalf = -0.5 * unit, nearlyOne = Bonferroni.NearlyOne * unit;

        /// <summary>Gives a bit for each cell of one vector that stays open.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public uint Prove<TSource>(TSource source, double* cells, double* means, nint i) where TSource : struct, ISource
        {
            T u = source.Uniforms<T>(i), mean = T.Load(means + i), sum = u + mean;
            T far = T.Max(u, two - sum), limit = T.Fma(mean * minusHalf, mean, nearlyOne), zeroOrOpen = T.IfLess(sum, one, 0, u);
            var cell = T.IfLess(far, limit, one, zeroOrOpen);
            T.Store(cells + i, cell);
            return T.Equal(cell, u);
        }
    }
}
