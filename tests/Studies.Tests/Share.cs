using MathNet.Numerics.Distributions;

namespace PoissonPlatform.Studies.Tests;

/// <summary>Assertions on how often something happens over the seeds 1, 2, 3 and so on, by the binomial distribution.</summary>
internal static class Share
{
    public static void Is(double probability, int seeds, Func<ulong, bool> happens)
    {
        var count = Count(seeds, happens);
        var tail = Math.Min(Binomial.CDF(probability, seeds, count), 1 - Binomial.CDF(probability, seeds, count - 1));
        Assert.True(2 * tail > Statistically.Level, $"{count} of {seeds}, where {probability} was due");
    }

    public static void IsAtMost(double probability, int seeds, Func<ulong, bool> happens)
    {
        var count = Count(seeds, happens);
        Assert.True(1 - Binomial.CDF(probability, seeds, count - 1) > Statistically.Level,
            $"{count} of {seeds}, past {probability}");
    }

    public static bool Holds(this Interval interval, double value) => interval.Low <= value && value <= interval.High;

    /// <summary>The value is within four standard errors of the middle of a 95% interval.</summary>
    public static void IsNear(this Interval interval, double value) =>
        Assert.Equal(value, (interval.Low + interval.High) / 2, 1.02 * (interval.High - interval.Low) + 1e-6 * Math.Abs(value));

    private static int Count(int seeds, Func<ulong, bool> happens) =>
        Enumerable.Range(1, seeds).Count(seed => happens((ulong)seed));
}
