using PoissonPlatform.Plugins.Samplers.Quantiles;

namespace PoissonPlatform.Plugins.Samplers;

/// <summary>
/// The textbook sampler: it adds up probabilities from 0, one lane at a time, at a cost that grows with the mean.
/// </summary>
public sealed class InversionSampler : ISampler
{
    /// <inheritdoc/>
    public string Name => "inversion";

    /// <inheritdoc/>
    public string Description => "Poisson and binomial counts by plain sequential search, for means up to 500";

    /// <summary>Not far past this, the probability of 0 is too small for a double.</summary>
    public double MaxMean => 500;

    /// <inheritdoc/>
    public double Count(IGenerator generator, ref StreamState stream, double mean, double trials) =>
        CountQuantile.Of(generator.Uniform(ref stream), this.InRange(mean), trials, searchBelow: double.PositiveInfinity);
}
