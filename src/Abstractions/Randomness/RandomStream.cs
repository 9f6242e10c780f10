namespace PoissonPlatform;

/// <summary>One stream, with the run's generator and sampler. Distributions and delays draw through it.</summary>
public readonly ref struct RandomStream
{
    private readonly IGenerator generator;
    private readonly ISampler sampler;
    private readonly ref StreamState state;

    /// <summary>Draws from <paramref name="state"/>, and advances it in place.</summary>
    public RandomStream(IGenerator generator, ISampler sampler, ref StreamState state)
    {
        this.generator = generator;
        this.sampler = sampler;
        this.state = ref state;
    }

    /// <inheritdoc cref="IGenerator.RandomBits"/>
    public int RandomBits => generator.RandomBits;

    /// <summary>A number strictly between 0 and 1.</summary>
    public double Uniform() => generator.Uniform(ref state);

    /// <summary>The next few <see cref="Uniform"/> draws.</summary>
    public void Uniforms(Span<double> uniforms) => generator.Uniforms(ref state, uniforms);

    /// <summary>An exponential waiting time with mean 1.</summary>
    public double Exponential() => sampler.Exponential(generator, ref state);

    /// <summary>The next few <see cref="Exponential"/> draws.</summary>
    public void Exponentials(Span<double> waits) => sampler.Exponentials(generator, ref state, waits);

    /// <summary>A Poisson count.</summary>
    public double Poisson(double mean) => Count(mean, double.PositiveInfinity);

    /// <summary>The successes in whole trials.</summary>
    public double Binomial(double trials, double probability) => Count(trials * probability, trials);

    /// <inheritdoc cref="ISampler.Count"/>
    /// <exception cref="DrawException">The mean is past the sampler's range.</exception>
    public double Count(double mean, double trials) => mean <= sampler.MaxMean
        ? sampler.Count(generator, ref state, mean, trials)
        : throw new DrawException(
            $"a mean of {ExprText.Write(mean)} is past the range of the sampler '{sampler.Name}', "
            + $"which ends at {ExprText.Write(sampler.MaxMean)}");

    /// <summary>Splits whole trials between cells, in proportion to weights that are not all 0.</summary>
    public void Multinomial(double trials, ReadOnlySpan<double> weights, Span<double> counts) =>
        sampler.Multinomial(generator, ref state, trials, weights, counts);
}

/// <summary>A draw cannot be made. The kernel adds the statement, the time and the replication.</summary>
/// <param name="cause">A clause in lower case, such as "the mean -1 is negative".</param>
public sealed class DrawException(string cause) : Exception(cause);
