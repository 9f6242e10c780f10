using PoissonPlatform.Kernel.Phrasing;

namespace PoissonPlatform.Studies.Experiments;

/// <summary>By what factor each device cut a variance. Independent runs would need that many times the replications.</summary>
/// <param name="CommonRandomNumbers">For differences between design points. Null if it was not used or nothing varied.</param>
/// <param name="AntitheticPairs">For the mean at a design point. Null likewise.</param>
public sealed record VarianceSaved(double? CommonRandomNumbers, double? AntitheticPairs)
{
    internal IEnumerable<string> Sentences()
    {
        if (CommonRandomNumbers is { } common) yield return $"Common random numbers {Effect(common, "the differences")}.";
        if (AntitheticPairs is { } pairs) yield return $"Antithetic pairs {Effect(pairs, "the means")}.";
    }

    private static string Effect(double factor, string what) =>
        factor > 1e12 ? $"removed all the variance of {what}"
        : factor >= 1.05 ? $"cut the variance of {what} {Say.Number(factor, 3)}-fold"
        : factor > 0.95 ? $"left the variance of {what} as it was"
        : $"raised the variance of {what} by {Say.Percent(1 / factor - 1, 2)}";
}

/// <summary>Adds up, over an experiment, the variances of one output as they were and as they would have been.</summary>
internal sealed class Savings(ExperimentOptions options)
{
    private double independent;
    private double common;
    private double unpaired;
    private double paired;

    public VarianceSaved Saved => new(
        !options.Independent && independent > 0 ? independent / common : null,
        options.Antithetic && unpaired > 0 ? unpaired / paired : null);

    public void Add(Sample sample) => (unpaired, paired) = (unpaired + sample.UnpairedVariance, paired + sample.Variance);

    public void AddDifference(Sample a, Sample b) =>
        (independent, common) = (independent + a.Variance + b.Variance, common + a.Minus(b).Variance);
}
