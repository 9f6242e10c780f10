using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PoissonPlatform.Plugins.Samplers.Functions;
using PoissonPlatform.Plugins.Samplers.Lanes;
using PoissonPlatform.Plugins.Samplers.Quantiles;

namespace PoissonPlatform.Plugins.Samplers.Filters;

/// <summary>
/// The sequential search, in floats. It answers only where u is clear of every sum by more than that sum's error.
/// </summary>
[SkipLocalsInit]
internal static unsafe class SmallMeanFilter<T, TDoubles>
    where T : unmanaged, ILanes<T>, ILanes<T, TDoubles>
    where TDoubles : unmanaged, ILanes<TDoubles>
{
    /// <summary>A sum of probabilities errs by less than this times (1 + mean).</summary>
    private const double Rounding = 2e-6;

    private const double Limit = CornishFisher.LeastMean;

    /// <summary>Added to each term, to keep it from the subnormal numbers that some processors take slowly.</summary>
    private const double Tiny = 1e-25;

    /// <summary>1 / k. Past these counts, a mean under the limit has far less probability than the rounding.</summary>
    private static ReadOnlySpan<float> Reciprocals =>
    [
        1f / 1, 1f / 2, 1f / 3, 1f / 4, 1f / 5, 1f / 6, 1f / 7, 1f / 8, 1f / 9, 1f / 10, 1f / 11, 1f / 12, 1f / 13, 1f / 14,
        1f / 15, 1f / 16, 1f / 17, 1f / 18, 1f / 19, 1f / 20, 1f / 21, 1f / 22, 1f / 23, 1f / 24, 1f / 25, 1f / 26, 1f / 27,
        1f / 28, 1f / 29, 1f / 30, 1f / 31, 1f / 32, 1f / 33, 1f / 34, 1f / 35, 1f / 36, 1f / 37, 1f / 38, 1f / 39, 1f / 40,
        1f / 41, 1f / 42, 1f / 43, 1f / 44,
    ];

    /// <summary>Writes a count or NaN in every cell, and lists the first cell of each vector that holds a NaN.</summary>
    /// <returns>The length of the list.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Run(in Cells cells, Workspace* room)
    {
        // A processor overlaps one vector's work with the next only in a short loop, so there are four.
        var (started, listed) = Begin(cells, room);
        if (started == 0) return listed;
        FindZeros((Search*)room->Scratch, started);
        Subtract((Search*)room->Scratch, started);
        return Answer(cells.Counts, room, started, listed);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static (int Started, int Listed) Begin(in Cells given, Workspace* room)
    {
        var cells = given;
        var search = (Search*)room->Scratch;
        nint started = 0, listed = 0;
        for (nint i = 0; i < cells.Length; i += T.Count)
        {
            T mean = Load(cells.Means + i), trials = Load(cells.Trials + i), failures = trials - mean;
            var lesser = T.MinBits(T.Min(failures, mean), Limit);
            var isSmall = T.WhereLess(lesser, Limit);
            if (T.Bits(isSmall) == 0)
            {
                Store(cells.Counts + i, double.NaN);
                room->OpenVectors[listed++] = (int)i;
                continue;
            }

            room->StartedVectors[started++] = (int)i;
            T u = Load(cells.Uniforms + i), margin = T.Fma(mean, Rounding, Rounding), reflects = T.WhereLess(failures, mean);
            search->Mean = lesser;
            search->Odds = lesser / T.Max(trials - lesser, 0.5);
            search->Reflection = trials & reflects;

            // Lanes past the limit start as passed, and no remainder is clear of their margin.
            search->Left = T.Select(isSmall, T.Select(reflects, 1 - u, u) + margin, -1);
            search->Margin = T.Select(isSmall, margin + margin, 1);
            search++;
        }

        return ((int)started, (int)listed);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void FindZeros(Search* search, nint started)
    {
        var end = search + started;
        for (; search < end; search++) search->Term = PowerOfTwo(search->Mean * ExponentPerMean(search->Odds));

        // The partner of a last, odd vector.
        (end->Left, end->Term, end->Mean, end->Odds) = (-1, 0, 0, 0);
    }

    /// <summary>
    /// Takes P(0), P(1), ... from what is left. Counts the remainders that are not negative, and finds their least.
    /// Each term waits for the one before, so two vectors go side by side.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Subtract(Search* x, nint started)
    {
        // The table is constant data in the assembly, so it never moves.
        float* first = (float*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(Reciprocals)), end = first + Reciprocals.Length;
        for (var last = x + started; x < last; x += 2)
        {
            // P(k) / P(k - 1) = scale / k - odds.
            var y = x + 1;
            T xScale = T.Fma(x->Mean, x->Odds, x->Mean + x->Odds), xShift = 0 - x->Odds, xLeft = x->Left, xTerm = x->Term;
            T yScale = T.Fma(y->Mean, y->Odds, y->Mean + y->Odds), yShift = 0 - y->Odds, yLeft = y->Left, yTerm = y->Term;
            T xLeast = 1, yLeast = 1, xNegatives = 1 << 23, yNegatives = 1 << 23;
            var next = first;
            do
            {
                Step(ref xLeft, ref xLeast, ref xNegatives, ref xTerm, T.Fma(xScale, T.Broadcast(next), xShift));
                Step(ref yLeft, ref yLeast, ref yNegatives, ref yTerm, T.Fma(yScale, T.Broadcast(next), yShift));
                Step(ref xLeft, ref xLeast, ref xNegatives, ref xTerm, T.Fma(xScale, T.Broadcast(next + 1), xShift));
                Step(ref yLeft, ref yLeast, ref yNegatives, ref yTerm, T.Fma(yScale, T.Broadcast(next + 1), yShift));
                Step(ref xLeft, ref xLeast, ref xNegatives, ref xTerm, T.Fma(xScale, T.Broadcast(next + 2), xShift));
                Step(ref yLeft, ref yLeast, ref yNegatives, ref yTerm, T.Fma(yScale, T.Broadcast(next + 2), yShift));
                Step(ref xLeft, ref xLeast, ref xNegatives, ref xTerm, T.Fma(xScale, T.Broadcast(next + 3), xShift));
                Step(ref yLeft, ref yLeast, ref yNegatives, ref yTerm, T.Fma(yScale, T.Broadcast(next + 3), yShift));
                next += 4;
            }
            while (T.Bits(xLeft & yLeft) != (1u << T.Count) - 1 && next < end);

            T steps = (1 << 23) + (int)(next - first);
            (x->Left, x->Term) = (xLeast, steps - xNegatives);
            (y->Left, y->Term) = (yLeast, steps - yNegatives);
        }
    }

    /// <summary>Sign bits are counted in the low bits of 2^23, where each adds 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Step(ref T left, ref T least, ref T negatives, ref T term, T ratio)
    {
        left -= term;
        least = T.MinBits(least, left);
        negatives = T.AddBits(negatives, left >>> 31);
        term = T.Fma(term, ratio, Tiny);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static int Answer(double* counts, Workspace* room, nint started, nint listed)
    {
        var search = (Search*)room->Scratch;
        for (nint j = 0; j < started; j++, search++)
        {
            var i = room->StartedVectors[j];
            T isClear = T.WhereLess(search->Margin, search->Left), trials = search->Reflection, count = search->Term;
            Store(counts + i, T.Select(isClear, T.IfLess(0, trials, trials - count, count), double.NaN));
            room->OpenVectors[listed] = i;
            listed += T.Bits(isClear) != (1u << T.Count) - 1 ? 1 : 0;
        }

        return (int)listed;
    }

    /// <summary>log2 P(0) / mean, which is -(1 + odds) log2(1 + odds) / odds: mpmath.chebyfit on [0, 1].</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T ExponentPerMean(T odds)
    {
        var square = odds * odds;
        var high = Polynomial.Cubic<T>(odds, square, 0.0667839362, -0.0346007313, 0.0129029411, -0.00236333222);
        var low = Polynomial.Cubic<T>(odds, square, -1.44269509, -0.721340791, 0.240303604, -0.118990563);
        return T.Fma(high, square * square, low);
    }

    /// <summary>Adding 3 × 2^22 leaves the nearest whole number in the low bits. The rest is mpmath.chebyfit on ±1/2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T PowerOfTwo(T y)
    {
        T whole = y + (3 << 22), x = y - (whole - (3 << 22)), square = x * x;
        var high = Polynomial.Cubic<T>(x, square, 0.240221075, 0.0555035711, 0.00967603192, 0.00133908634);
        return T.AddBits(T.Fma(high, square, T.Fma(x, 0.693147188, 1.00000008)), whole << 23);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Load(double* source) => T.Narrow(TDoubles.Load(source), TDoubles.Load(source + TDoubles.Count));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(double* target, T x)
    {
        TDoubles.Store(target, T.Lower(x));
        TDoubles.Store(target + TDoubles.Count, T.Upper(x));
    }

    /// <summary>The search of one vector.</summary>
    private struct Search
    {
        /// <summary>The mean of the successes or the failures, whichever is less, and their odds in one trial.</summary>
        public T Mean, Odds;

        /// <summary>The trials where the failures are counted, and 0 elsewhere.</summary>
        public T Reflection;

        /// <summary>How far from 0 the least remainder must be.</summary>
        public T Margin;

        /// <summary>Before the search, u and P(0). After it, the least remainder and the count.</summary>
        public T Left, Term;
    }
}
