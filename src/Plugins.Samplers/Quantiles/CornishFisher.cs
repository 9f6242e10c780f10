using System.Runtime.CompilerServices;
using PoissonPlatform.Plugins.Samplers.Functions;

namespace PoissonPlatform.Plugins.Samplers.Quantiles;

/// <summary>
/// Quantiles at large means, after Giles (Algorithm 955) and, for the binomial, Giles and Beentjes. The count is the floor of a
/// smooth function of the normal quantile w. Its expansion in 1 / sd settles that floor, unless a whole number
/// lies within its error.
/// </summary>
internal static class CornishFisher
{
    /// <summary>The error band holds from this mean up.</summary>
    public const double LeastMean = 16;

    /// <summary>The error band is (<see cref="BandBase"/> + <see cref="BandGrowth"/> w^6) / sd^3. A test checks it.</summary>
    public const double BandBase = 1.0 / 40, BandGrowth = 1.0 / 600;

    /// <summary>From this variance up, the band spans less probability than the gap between two uniform numbers.</summary>
    public const double SharpVariance = 1e8;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Quantile(double u, CountLaw law)
    {
        // Working from the mean's whole part keeps the fraction's digits at 1e15.
        var whole = Math.Floor(law.Mean);
        var (offset, band) = Expand(NormalQuantile.Of(u), law);
        var x = law.Mean - whole + offset;
        var count = whole + Math.Floor(x);
        return Math.Floor(x - band) == Math.Floor(x + band) || law.Mean * law.Q >= SharpVariance
            ? count
            : Search.FromTail(u, law, Math.Clamp(count, 0, law.Trials));
    }

    /// <summary>The smooth quantile less the mean, and a bound on its error.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (double Offset, double Band) Expand(double w, CountLaw law)
    {
        double p = law.P, q = law.Q, pq = p * q, w2 = w * w;
        double sd = Math.Sqrt(law.Mean * q), r = 1 / sd;
        var first = (2 + 2 * p + (q - p) * w2) * (1.0 / 6);
        var second = (14 * pq - 2 - (1 + 2 * pq) * w2) * w * (1.0 / 72);
        var third = (q - p) * (2 + pq) * ((3 * w2 + 7) * w2 - 16) * (1.0 / 1620);
        return (sd * w + (first + r * (second + r * third)), (BandBase + BandGrowth * w2 * w2 * w2) * (r * r * r));
    }
}
