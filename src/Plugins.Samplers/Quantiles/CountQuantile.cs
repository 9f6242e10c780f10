using System.Runtime.CompilerServices;

namespace PoissonPlatform.Plugins.Samplers.Quantiles;

/// <summary>The definition of a draw: the least count whose cumulative probability reaches u.</summary>
internal static class CountQuantile
{
    /// <summary>Of Binomial(trials, mean / trials), which with infinite trials is Poisson(mean).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Of(double u, double mean, double trials, double searchBelow = CornishFisher.LeastMean)
    {
        if (Bonferroni.IsZero(u, mean)) return 0;
        if (Bonferroni.IsOne(u, mean)) return 1;

        // Past p = 1/2 we count the failures.
        var reflected = mean + mean > trials;
        if (reflected) (u, mean) = (1 - u, trials - mean);
        if (mean <= 0) return reflected ? trials : 0;

        var law = new CountLaw(mean, trials);
        var count = mean < searchBelow ? Search.FromZero(u, law) : CornishFisher.Quantile(u, law);
        return reflected ? trials - count : count;
    }
}
