namespace PoissonPlatform.Kernel.Lowering;

/// <summary>How the covariance of two Poisson counts with one mean, inverted at u and 1 - u, depends on that mean.</summary>
internal static class AntitheticPair
{
    // Below this mean the two counts are never both above 0, so the covariance is minus its square.
    private const double Sparse = 0.6931471805599453;

    // Above this mean the covariance is minus the mean, but for a few tenths.
    private const double Dense = 700;

    private const int Points = 2000;

    private static readonly Lazy<(double[] Means, double[] Sizes)> Table = new(() =>
    {
        double[] means = [.. Enumerable.Range(0, Points + 1).Select(i => Sparse * Math.Pow(Dense / Sparse, (double)i / Points))];
        return (means, [.. means.Select(mean => -Summed(Math.Min(mean, Dense)))]);
    });

    public static double Covariance(double mean) =>
        mean <= Sparse ? -mean * mean : mean < Dense ? Summed(mean) : Dense - mean - Table.Value.Sizes[^1];

    /// <summary>The mean at which the pair has this negative covariance.</summary>
    public static double MeanFor(double covariance)
    {
        var size = -covariance;
        if (!(size > Sparse * Sparse * (1 + 1e-9))) return Math.Sqrt(size);
        var (means, sizes) = Table.Value;
        if (size >= sizes[^1]) return Dense + size - sizes[^1];
        var above = Array.BinarySearch(sizes, size) is var found && found < 0 ? ~found : found;
        return double.Lerp(means[above - 1], means[above], (size - sizes[above - 1]) / (sizes[above] - sizes[above - 1]));
    }

    // One count climbs from 0 while the other falls from the far tail, and each pair holds the probability that both have left.
    private static double Summed(double mean)
    {
        var masses = new double[(int)(mean + 10 * Math.Sqrt(mean)) + 20];
        masses[0] = Math.Exp(-mean);
        for (var k = 1; k < masses.Length; k++) masses[k] = masses[k - 1] * mean / k;

        var (low, high, sum) = (0, masses.Length - 1, 0.0);
        var (lowLeft, highLeft) = (masses[low], masses[high]);
        while (true)
        {
            var shared = Math.Min(lowLeft, highLeft);
            sum += shared * (low - mean) * (high - mean);
            (lowLeft, highLeft) = (lowLeft - shared, highLeft - shared);
            if (lowLeft == 0 ? low == masses.Length - 1 : high == 0) return sum;
            if (lowLeft == 0) lowLeft = masses[++low];
            else highLeft = masses[--high];
        }
    }
}
