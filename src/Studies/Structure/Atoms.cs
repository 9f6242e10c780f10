namespace PoissonPlatform.Studies.Structure;

/// <summary>Lists the values of a discrete law, from its distribution and quantile functions alone.</summary>
internal static class Atoms
{
    private const int Most = 200_000;

    /// <summary>A value less likely than this joins its neighbour.</summary>
    private const double Least = 1e-13;

    /// <summary>The values with their probabilities, or null if the law is not discrete or has too many.</summary>
    public static (double Value, double Probability)[]? Of(Law law, ReadOnlySpan<double> values)
    {
        var median = law.Quantile(values, 0.5);
        if (law.Cdf(values, median) - law.Cdf(values, median - 1e-11 * Math.Max(Math.Abs(median), 1e-3)) < 1e-7) return null;

        var atoms = new List<(double Value, double Probability)>();
        for (double below = 0; atoms.Count < Most;)
        {
            var value = law.Quantile(values, below + Least);
            var through = Math.Max(law.Cdf(values, value), below + Least);
            var isLast = through + Least >= 1;
            atoms.Add((value, (isLast ? 1 : through) - below));
            if (isLast) return [.. atoms];
            below = through;
        }

        return null;
    }
}
