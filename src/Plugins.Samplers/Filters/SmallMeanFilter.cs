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
        // The search's branches would keep one vector's long start from overlapping the next, so the starts come first.
        var (started, listed) = Begin(cells, room);
        return started == 0 ? listed : Search(cells, room, started, listed);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static (int Started, int Listed) Begin(in Cells given, Workspace* room)
    {
        var cells = given;
        var start = (Start*)room->Scratch;
        nint started = 0, listed = 0;
        for (nint i = 0; i < cells.Length; i += T.Count)
        {
            T mean = Load(cells.Means + i), trials = Load(cells.Trials + i);
            var lesser = T.MinBits(T.Min(trials - mean, mean), Limit);
            if (T.Less(lesser, Limit) == 0)
            {
                Store(cells.Counts + i, double.NaN);
                room->OpenVectors[listed++] = (int)i;
                continue;
            }

            var odds = lesser / T.Max(trials - lesser, 0.5);
            room->StartedVectors[started++] = (int)i;
            (start->Mean, start->Trials, start->Odds) = (mean, trials, odds);
            start->Zero = PowerOfTwo(lesser * ExponentPerMean(odds));
            start++;
        }

        return ((int)started, (int)listed);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static int Search(in Cells given, Workspace* room, int started, int listed)
    {
        var cells = given;
        var start = (Start*)room->Scratch;
        for (nint j = 0; j < started; j++, start++)
        {
            var i = room->StartedVectors[j];
            T u = Load(cells.Uniforms + i), mean = start->Mean, failures = start->Trials - mean;
            T lesser = T.MinBits(T.Min(failures, mean), Limit), margin = T.Fma(mean, Rounding, Rounding);

            // Lanes past the limit start as passed, and with no clearance.
            var left = T.IfLess(lesser, Limit, T.IfLess(failures, mean, 1 - u, u) + margin, -1);
            var least = T.IfLess(lesser, Limit, 1, 0);
            var count = Subtract(left, ref least, start->Zero, lesser, start->Odds);

            count = T.IfLess(failures, mean, start->Trials - count, count);
            Store(cells.Counts + i, T.IfLess(margin + margin, least, count, double.NaN));
            room->OpenVectors[listed] = i;
            listed += T.NotLess(margin + margin, least) != 0 ? 1 : 0;
        }

        return listed;
    }

    /// <summary>
    /// Takes P(0), P(1), ... from what is left. Counts the remainders that are not negative, and finds their least.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Subtract(T left, ref T least, T term, T mean, T odds)
    {
        // P(k) / P(k - 1) = scale / k - odds.
        T scale = T.Fma(mean, odds, mean + odds), shift = 0 - odds, negatives = 1 << 23, steps = negatives;

        // The table is constant data in the assembly, so it never moves.
        float* next = (float*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(Reciprocals)), end = next + Reciprocals.Length;
        do
        {
            Step(ref left, ref least, ref negatives, ref term, T.Fma(scale, T.Broadcast(next), shift));
            Step(ref left, ref least, ref negatives, ref term, T.Fma(scale, T.Broadcast(next + 1), shift));
            Step(ref left, ref least, ref negatives, ref term, T.Fma(scale, T.Broadcast(next + 2), shift));
            Step(ref left, ref least, ref negatives, ref term, T.Fma(scale, T.Broadcast(next + 3), shift));
            steps += 4;
            next += 4;
        }
        while (T.NotLess(left, 0) != 0 && next < end);
        return steps - negatives;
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

    /// <summary>What the search of one vector begins with.</summary>
    private struct Start
    {
        public T Mean, Trials, Odds, Zero;
    }
}
