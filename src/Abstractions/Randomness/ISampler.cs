namespace PoissonPlatform;

/// <summary>
/// Turns uniform numbers into exact counts and waiting times. Only <see cref="Count"/> must be written. The forms that take
/// a column are there for speed, and must give each lane what the single form gives, whatever the other lanes hold.
/// </summary>
public interface ISampler : IPlugin
{
    /// <summary>The largest mean that it draws exactly. The kernel refuses a larger one by name.</summary>
    double MaxMean { get; }

    /// <summary>A Binomial(trials, mean / trials) count. With infinite trials that is Poisson(mean).</summary>
    /// <param name="generator">The run's generator.</param>
    /// <param name="stream">The stream to draw from.</param>
    /// <param name="mean">From 0 to the lesser of <paramref name="trials"/> and <see cref="MaxMean"/>.</param>
    /// <param name="trials">A whole number from 0, or positive infinity.</param>
    double Count(IGenerator generator, ref StreamState stream, double mean, double trials);

    /// <summary>One <see cref="Count"/> for each lane.</summary>
    void Counts(StreamColumn streams, ReadOnlySpan<double> means, ReadOnlySpan<double> trials, Span<double> counts)
    {
        for (var lane = 0; lane < streams.Length; lane++)
        {
            var stream = streams[lane];
            counts[lane] = Count(streams.Generator, ref stream, means[lane], trials[lane]);
            streams[lane] = stream;
        }
    }

    /// <summary>An exponential waiting time with mean 1.</summary>
    double Exponential(IGenerator generator, ref StreamState stream) => -Math.Log(generator.Uniform(ref stream));

    /// <summary>The next few <see cref="Exponential"/> draws of one stream.</summary>
    void Exponentials(IGenerator generator, ref StreamState stream, Span<double> waits)
    {
        foreach (ref var wait in waits) wait = Exponential(generator, ref stream);
    }

    /// <summary>One <see cref="Exponential"/> for each lane.</summary>
    void Exponentials(StreamColumn streams, Span<double> waits)
    {
        for (var lane = 0; lane < streams.Length; lane++)
        {
            var stream = streams[lane];
            waits[lane] = Exponential(streams.Generator, ref stream);
            streams[lane] = stream;
        }
    }

    /// <summary>Splits whole trials between cells, in proportion to weights that are not all 0.</summary>
    void Multinomial(IGenerator generator, ref StreamState stream, double trials,
        ReadOnlySpan<double> weights, Span<double> counts)
    {
        // Each cell is binomial in what the earlier ones left. Tail sums make the last cell with weight certain.
        double tail = 0;
        for (var i = weights.Length - 1; i >= 0; i--) counts[i] = tail += weights[i];
        for (var i = 0; i < weights.Length; i++)
        {
            counts[i] = trials == 0 || weights[i] == 0 ? 0
                : weights[i] == counts[i] ? trials
                : new RandomStream(generator, this, ref stream).Binomial(trials, weights[i] / counts[i]);
            trials -= counts[i];
        }
    }

    /// <summary>One <see cref="Multinomial"/> for each lane, all with the same weights.</summary>
    /// <param name="streams">The lanes' streams.</param>
    /// <param name="trials">Each lane's trials.</param>
    /// <param name="weights">Each cell's weight.</param>
    /// <param name="counts">Set to the first cell's count in each lane, then the second cell's, and so on.</param>
    void Multinomials(StreamColumn streams, ReadOnlySpan<double> trials, ReadOnlySpan<double> weights, Span<double> counts)
    {
        var own = weights.Length <= 1024 ? stackalloc double[weights.Length] : new double[weights.Length];
        for (var lane = 0; lane < streams.Length; lane++)
        {
            var stream = streams[lane];
            Multinomial(streams.Generator, ref stream, trials[lane], weights, own);
            streams[lane] = stream;
            for (var cell = 0; cell < own.Length; cell++) counts[cell * streams.Length + lane] = own[cell];
        }
    }
}
