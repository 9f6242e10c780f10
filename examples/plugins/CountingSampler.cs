namespace PoissonPlatform.Examples;

public sealed class CountingSampler : ISampler
{
    public string Name => "counting";

    public string Description => "Counts events by adding up the gaps between them.";

    public double MaxMean => 50;

    public double Count(IGenerator generator, ref StreamState stream, double mean, double trials)
    {
        if (mean == trials) return trials;

        // Gaps are exponential in a Poisson process, and geometric between the successes of a row of trials.
        var poisson = double.IsInfinity(trials);
        var left = poisson ? mean : trials;
        for (var count = 0; ; count++)
        {
            var gap = -Math.Log(generator.Uniform(ref stream));
            left -= poisson ? gap : Math.Ceiling(gap / Math.Abs(Math.Log(1 - mean / trials)));
            if (left < 0) return count;
        }
    }
}
