using MathNet.Numerics.Distributions;

namespace PoissonPlatform.Plugins.Samplers.Tests;

/// <summary>The Poisson and binomial distributions, from MathNet and theory, with none of our own code.</summary>
internal static class Reference
{
    /// <summary>Each count that has any probability to speak of, with the probability below it and that from it up.</summary>
    public static (double Count, double Below, double From)[] Steps(double mean, double trials)
    {
        var reach = 12 * Math.Sqrt(Variance(mean, trials)) + 30;
        var first = (int)Math.Max(0, mean - reach);
        var mass = Enumerable.Range(first, (int)Math.Min(trials, mean + reach) - first + 1)
            .Select(k => Mass(k, mean, trials)).ToArray();
        var steps = new (double Count, double Below, double From)[mass.Length];
        double below = 0, from = 0;
        for (var i = 0; i < mass.Length; below += mass[i++]) steps[i] = (first + i, below, 0);
        for (var i = mass.Length - 1; i >= 0; i--) steps[i].From = from += mass[i];
        return steps;
    }

    public static double Variance(double mean, double trials) => mean * (1 - mean / trials);

    /// <summary>The p-value of a sample, in cells of one count or a tenth of a standard deviation.</summary>
    public static double Fit(IReadOnlyList<double> sample, double mean, double trials)
    {
        if (2 * mean > trials) return Fit([.. sample.Select(count => trials - count)], trials - mean, trials);

        var sd = Math.Sqrt(Variance(mean, trials));
        double width = Math.Ceiling(sd / 10), first = Math.Max(0, Math.Floor(mean - 6 * sd));
        var seen = new double[130];
        foreach (var count in sample) seen[(int)Math.Clamp((count - first) / width, 0, seen.Length - 1)]++;
        var below = Below(mean, trials);
        double Edge(int i) => i == 0 ? 0 : i == seen.Length ? 1 : below(first + i * width);
        return Statistically.ChiSquare(seen, [.. seen.Select((_, i) => sample.Count * (Edge(i + 1) - Edge(i)))]);
    }

    private static Func<double, double> Below(double mean, double trials)
    {
        // Past a variance of a million, the normal distribution with Edgeworth's term for skew errs by under 1e-7.
        var sd = Math.Sqrt(Variance(mean, trials));
        double Edgeworth(double z) =>
            Normal.CDF(0, 1, z) - Normal.PDF(0, 1, z) * (1 - 2 * mean / trials) * (z * z - 1) / (6 * sd);
        if (sd > 1000) return count => Edgeworth((count - mean - 0.5) / sd);

        var steps = Steps(mean, trials);
        return count => count > steps[^1].Count ? 1 : steps[(int)(count - steps[0].Count)].Below;
    }

    /// <summary>MathNet's trials are 32-bit. The tests pass more only where p is so small that Poisson's law serves.</summary>
    private static double Mass(int k, double mean, double trials) =>
        trials > int.MaxValue ? Poisson.PMF(mean, k) : Binomial.PMF(mean / trials, (int)trials, k);
}
