using System.Runtime.CompilerServices;
using PoissonPlatform.Plugins.Samplers.Functions;
using PoissonPlatform.Plugins.Samplers.Lanes;
using PoissonPlatform.Plugins.Samplers.Quantiles;

namespace PoissonPlatform.Plugins.Samplers.Filters;

/// <summary>
/// <see cref="CornishFisher"/> in floats or doubles, with its band widened by their rounding. The expansion is symmetric
/// between successes and failures, so p past 1/2 needs no reflection.
/// </summary>
internal static unsafe class LargeMeanFilter<T, TDoubles>
    where T : unmanaged, ILanes<T>, ILanes<T, TDoubles>
    where TDoubles : unmanaged, ILanes<TDoubles>
{
    /// <summary>Rounding and the fit of w move the smooth quantile by less than this times sd (1 + w²).</summary>
    private const double FloatRounding = 6e-7, DoubleRounding = 4e-11;

    /// <summary>Writes the counts that it can prove, in the vectors that start at the listed cells.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Run(in Cells cells, int* open, int listed, Workspace* room)
    {
        // Two short loops overlap one vector's work with the next better than one long one.
        FindNormals(cells.Uniforms, open, listed, (T*)room->Scratch);
        Expand(cells, open, listed, (T*)room->Scratch);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void FindNormals(double* uniforms, int* open, int listed, T* normals)
    {
        var half = T.Count - TDoubles.Count;
        for (nint j = 0; j < listed; j++)
        {
            TDoubles lower = TDoubles.Load(uniforms + open[j]), upper = TDoubles.Load(uniforms + open[j] + half);
            normals[j] = NormalQuantile.Central(T.Narrow(lower, upper), T.Narrow(1 - lower, 1 - upper));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Expand(in Cells given, int* open, int listed, T* normals)
    {
        var cells = given;
        var half = T.Count - TDoubles.Count;
        for (nint j = 0; j < listed; j++)
        {
            nint i = open[j];
            TDoubles lower = TDoubles.Load(cells.Means + i), upper = TDoubles.Load(cells.Means + i + half);
            TDoubles lowerWhole = TDoubles.Floor(lower), upperWhole = TDoubles.Floor(upper);
            var failures = T.Narrow(TDoubles.Load(cells.Trials + i) - lower, TDoubles.Load(cells.Trials + i + half) - upper);
            var offset = Offset(normals[j], T.Narrow(lower, upper), failures, T.Narrow(lower - lowerWhole, upper - upperWhole));
            Answer(cells.Counts + i, lowerWhole + T.Lower(offset));
            if (T.IsSingle) Answer(cells.Counts + i + half, upperWhole + T.Upper(offset));
        }
    }

    /// <summary>The count less the mean's whole part, or NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Offset(T w, T mean, T failures, T fraction)
    {
        // So many failures make q exactly 1, as the Poisson's infinite ones should.
        failures = T.Min(failures, 1e33);
        T q = failures / (failures + mean), variance = mean * q, sd = T.Sqrt(variance), r = 1 / sd;
        T skew = T.Fma(q, 2, -1), pq = q * (1 - q), w2 = w * w, w4 = w2 * w2;
        var first = T.Fma(skew, T.Fma(w2, 1.0 / 6, -1.0 / 6), fraction + 0.5);
        var second = w * T.Fma(pq, T.Fma(w2, -2.0 / 72, 14.0 / 72), T.Fma(w2, -1.0 / 72, -2.0 / 72));
        var third = skew * (pq + 2) * T.Fma(w4, 3.0 / 1620, T.Fma(w2, 7.0 / 1620, -16.0 / 1620));
        var x = T.Fma(T.Fma(third, r, second), r, T.Fma(sd, w, first));

        var truncation = T.Fma(w4, w2 * CornishFisher.BandGrowth, CornishFisher.BandBase);
        T rounding = T.IsSingle ? FloatRounding : DoubleRounding;
        var band = T.Fma(truncation * r, r * r, sd * T.Fma(w2, rounding, rounding));
        band = T.IfLess(T.MinBits(mean, failures), CornishFisher.LeastMean, 1, band);
        var floor = T.Floor(x + band);
        return T.IfLess(floor, x - band, floor, double.NaN);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Answer(double* counts, TDoubles answers) =>
        TDoubles.Store(counts, TDoubles.IfLess(answers, double.PositiveInfinity, answers, TDoubles.Load(counts)));
}
