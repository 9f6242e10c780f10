using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using PoissonPlatform.Plugins.Samplers.Filters;
using PoissonPlatform.Plugins.Samplers.Functions;
using PoissonPlatform.Plugins.Samplers.Generators;
using PoissonPlatform.Plugins.Samplers.Lanes;
using PoissonPlatform.Plugins.Samplers.Quantiles;

namespace PoissonPlatform.Plugins.Samplers;

/// <summary>The default sampler: each count is the exact quantile of one uniform number, at a cost that no mean raises.</summary>
public sealed class ExactSampler : ISampler
{
    /// <summary>A column shorter than this gains little from vectors.</summary>
    private const int Short = 8;

    /// <summary>About the number of single counts that take as long as one pass through the filters.</summary>
    private const double CountsPerPass = 2.5;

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
        if (streams.Length == 1) counts[0] = CountQuantile.Of(Uniform(streams, 0), this.InRange(means[0]), trials[0]);
        else ManyCounts(streams, means, trials, counts);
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
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Exponentials(StreamColumn streams, Span<double> waits)
    {
        if (streams.Length == 1) waits[0] = Logarithm.Negated(Uniform(streams, 0));
        else ManyExponentials(streams, waits);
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Uniform(in StreamColumn streams, int lane) => streams.Generator is Xoroshiro128Plus
        ? UniformsOf<PlusEngine>.FromBits(PlusEngine.Next(ref streams.A[lane], ref streams.B[lane]))
        : OtherUniform(streams, lane);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double OtherUniform(in StreamColumn streams, int lane)
    {
        var stream = streams[lane];
        var uniform = streams.Generator.Uniform(ref stream);
        streams[lane] = stream;
        return uniform;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void ManyExponentials(in StreamColumn streams, Span<double> waits)
    {
        if (streams.Length < Short)
        {
            for (var lane = 0; lane < streams.Length; lane++) waits[lane] = Logarithm.Negated(Uniform(streams, lane));
            return;
        }

        streams.Uniforms(waits);
        Logarithm.Negated(waits[..streams.Length]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void ManyCounts(in StreamColumn streams, ReadOnlySpan<double> means, ReadOnlySpan<double> trials, Span<double> counts)
    {
        var lanes = streams.Length;
        means = means[..lanes];
        trials = trials[..lanes];
        counts = counts[..lanes];

        // The filters write counts before they have finished with the means and trials.
        if (IsQuickerSingly(means) || !Vector.IsHardwareAccelerated || means.Overlaps(counts) || trials.Overlaps(counts))
        {
            for (var lane = 0; lane < lanes; lane++)
            {
                double u = Uniform(streams, lane), mean = this.InRange(means[lane]);
                counts[lane] = Bonferroni.IsZero(u, mean) ? 0 : CountQuantile.Of(u, mean, trials[lane]);
            }
        }
        else if (Vector512.IsHardwareAccelerated)
        {
            FilterCascade<Lanes512<float>, Lanes512<double>>.Counts(this, streams, means, trials, counts);
        }
        else
        {
            FilterCascade<NativeLanes<float>, NativeLanes<double>>.Counts(this, streams, means, trials, counts);
        }
    }

    /// <summary>Whether a column is short, and few of its counts are likely to need more than the bounds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsQuickerSingly(ReadOnlySpan<double> means)
    {
        if (means.Length >= Short) return false;
        double open = 0;
        foreach (var mean in means) open += double.MinNative(mean, 1);
        return open < CountsPerPass;
    }
}
