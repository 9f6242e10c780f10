using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace PoissonPlatform.Kernel.Tests.Oracle;

/// <summary>Tests of whether two large samples come from one distribution.</summary>
internal static class TwoSample
{
    // Real values this close, relatively, are one value: each side integrates levels with an error of its own.
    private const double Resolution = 1e-4;

    /// <summary>The least p-value of the three tests below, times three (Bonferroni).</summary>
    public static double PValue(double[] a, double[] b)
    {
        double[] both = [.. a, .. b];
        var centre = both.Mean();
        if (both.Max() - both.Min() <= Resolution * Math.Abs(centre)) return 1;
        double[] Deviations(double[] sample) => [.. sample.Select(value => Math.Abs(value - centre))];
        return 3 * Math.Min(KolmogorovSmirnov(a, b), Math.Min(Means(a, b), Means(Deviations(a), Deviations(b))));
    }

    // It is conservative where values tie, as counts do.
    private static double KolmogorovSmirnov(double[] a, double[] b)
    {
        (a, b) = ([.. a], [.. b]);
        Array.Sort(a);
        Array.Sort(b);
        var gap = Math.Max(Lead(a, b), Lead(b, a));
        return 2 * Math.Exp(-2 * gap * gap * a.Length * b.Length / (a.Length + b.Length));
    }

    // How far the distribution function of one sorted sample rises above the other's.
    private static double Lead(double[] a, double[] b)
    {
        var (lead, below) = (0.0, 0);
        for (var i = 0; i < a.Length; i++)
        {
            while (below < b.Length && b[below] <= a[i] + Resolution * Math.Abs(a[i])) below++;
            lead = Math.Max(lead, (i + 1.0) / a.Length - (double)below / b.Length);
        }

        return lead;
    }

    // The z-test, which sees a smaller shift. On absolute deviations it is Levene's test of the spread.
    private static double Means(double[] a, double[] b)
    {
        double[] both = [.. a, .. b];
        var error = both.StandardDeviation() * Math.Sqrt(1.0 / a.Length + 1.0 / b.Length);
        return 2 * Normal.CDF(0, 1, -Math.Abs(a.Mean() - b.Mean()) / Math.Max(error, 1e-12));
    }
}
