using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using PoissonPlatform.Plugins.Samplers.Filters;
using PoissonPlatform.Plugins.Samplers.Functions;
using PoissonPlatform.Plugins.Samplers.Lanes;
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
        CountQuantile.Of(Uniform(generator, ref stream), this.InRange(mean), trials);

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Counts(StreamColumn streams, ReadOnlySpan<double> means, ReadOnlySpan<double> trials, Span<double> counts)
    {
        var lanes = streams.Length;
        means = means[..lanes];
        trials = trials[..lanes];
        counts = counts[..lanes];

        // The filters write counts before they have finished with the means and trials.
        if (!Vector.IsHardwareAccelerated || means.Overlaps(counts) || trials.Overlaps(counts))
            CountEach(streams, means, trials, counts);
        else if (Vector512.IsHardwareAccelerated)
            FilterCascade<Lanes512<float>, Lanes512<double>>.Counts(this, streams, means, trials, counts);
        else
            FilterCascade<NativeLanes<float>, NativeLanes<double>>.Counts(this, streams, means, trials, counts);
    }

    /// <inheritdoc/>
    public double Exponential(IGenerator generator, ref StreamState stream) => Logarithm.Negated(Uniform(generator, ref stream));

    /// <inheritdoc/>
    public void Exponentials(IGenerator generator, ref StreamState stream, Span<double> waits)
    {
        generator.Uniforms(ref stream, waits);
        Logarithm.Negated(waits);
    }

    /// <inheritdoc/>
    public void Exponentials(StreamColumn streams, Span<double> waits)
    {
        streams.Uniforms(waits);
        Logarithm.Negated(waits[..streams.Length]);
    }

    void ISampler.Multinomial(
        IGenerator generator, ref StreamState stream, double trials, ReadOnlySpan<double> weights, Span<double> counts) =>
        MultinomialTree.Draw(this, generator, ref stream, trials, weights, counts);

    void ISampler.Multinomials(
        StreamColumn streams, ReadOnlySpan<double> trials, ReadOnlySpan<double> weights, Span<double> counts)
    {
        if (Vector512.IsHardwareAccelerated)
            MultinomialColumns<Lanes512<float>, Lanes512<double>>.Draw(this, streams, trials, weights, counts);
        else
            MultinomialColumns<NativeLanes<float>, NativeLanes<double>>.Draw(this, streams, trials, weights, counts);
    }

    /// <summary>
    /// Naming our own generator lets it be inlined, which nothing else would do in a plugin that can be unloaded.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Uniform(IGenerator generator, ref StreamState stream) =>
        generator is Xoroshiro128Plus own ? own.Uniform(ref stream) : generator.Uniform(ref stream);

    private void CountEach(StreamColumn streams, ReadOnlySpan<double> means, ReadOnlySpan<double> trials, Span<double> counts)
    {
        for (var lane = 0; lane < streams.Length; lane++)
        {
            var stream = streams[lane];
            counts[lane] = Count(streams.Generator, ref stream, means[lane], trials[lane]);
            streams[lane] = stream;
        }
    }
}
