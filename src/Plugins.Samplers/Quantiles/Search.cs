using System.Runtime.CompilerServices;

namespace PoissonPlatform.Plugins.Samplers.Quantiles;

/// <summary>Quantiles found by adding up probabilities.</summary>
internal static class Search
{
    /// <summary>Nearer to 1 than this, the rounding of a sum from 0 would show against the tail that is left.</summary>
    private const double FarTail = 1e-6;

    /// <summary>A term this much smaller than a sum cannot change it.</summary>
    private const double Negligible = 1e-18;

    /// <summary>The sequential search.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double FromZero(double u, CountLaw law)
    {
        if (u > 1 - FarTail) return FromTail(u, law, Math.Ceiling(law.Mean));

        double k = 0, term = law.ProbabilityOfZero();
        for (var sum = term; sum < u && k < law.Trials; k++) sum += term *= law.Ratio(k);
        return k;
    }

    /// <summary>Walks from a guess out to where the nearer tail vanishes, then sums back in, small terms first.</summary>
    public static double FromTail(double u, CountLaw law, double guess) =>
        u <= 0.5 ? FromBelow(u, law, guess) : FromAbove(1 - u, law, guess);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double FromBelow(double tail, CountLaw law, double k)
    {
        var term = law.Probability(k);
        while (k > 0 && term > tail * Negligible) term /= law.Ratio(--k);
        for (var sum = term; sum < tail; k++) sum += term *= law.Ratio(k);
        return k;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double FromAbove(double tail, CountLaw law, double k)
    {
        var term = law.Probability(k);
        while (k < law.Trials && term > tail * Negligible) term *= law.Ratio(k++);
        for (var sum = term; sum <= tail && k > 0;) sum += term /= law.Ratio(--k);
        return k;
    }
}
