using PoissonPlatform.Plugins.Samplers.Functions;
using PoissonPlatform.Plugins.Samplers.Quantiles;

namespace PoissonPlatform.Plugins.Samplers;

/// <summary>The default sampler: each count is the exact quantile of one uniform number, at a cost that no mean raises.</summary>
public sealed class ExactSampler : ISampler
{
    /// <inheritdoc/>
    public string Name => "exact";

    /// <inheritdoc/>
    public string Description => "Poisson and binomial counts by vectorised inversion, for means up to 1e15";

    /// <inheritdoc/>
    public double MaxMean => 1e15;

    /// <inheritdoc/>
    public double Count(IGenerator generator, ref StreamState stream, double mean, double trials) =>
        CountQuantile.Of(generator.Uniform(ref stream), this.InRange(mean), trials);

    /// <inheritdoc/>
    public double Exponential(IGenerator generator, ref StreamState stream) => Logarithm.Negated(generator.Uniform(ref stream));
}
