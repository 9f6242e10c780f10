using MathNet.Numerics.Distributions;

namespace PoissonPlatform.Studies.Steps;

/// <summary>
/// How a trial draws its counts so that it stays close to trials with other steps. Each count keeps its exact distribution.
/// </summary>
/// <param name="FineSteps">
/// Null to read all counts of a flow off one Poisson process, at a cost for each event. Otherwise the number of the finest
/// trial's steps in one of this trial's, whose normal scores are summed: that suits large counts.
/// </param>
internal sealed record StepCoupling(int? FineSteps)
{
    /// <summary>A sampler of the same name, which stands in for the run's own.</summary>
    internal ISampler Around(ISampler sampler) =>
        FineSteps is { } steps ? new SummedScores(sampler, steps) : new CommonProcess(sampler);
}

/// <summary>
/// Kurtz's random time change. A stream is one Poisson process of rate 1, and each count takes the next stretch of it, so
/// paths with different steps meet the same events at nearly the same times. The stream remembers the way to its next event.
/// </summary>
internal sealed class CommonProcess(ISampler inner) : ISampler
{
    /// <summary>
    /// A larger count is left to the run's sampler. The way to the next event is memoryless, so it stays as it is.
    /// </summary>
    private const double LargestWalked = 2000;

    public string Name => inner.Name;

    public string Description => inner.Description;

    public double MaxMean => inner.MaxMean;

    public double Count(IGenerator generator, ref StreamState stream, double mean, double trials)
    {
        if (mean <= 0 || mean >= trials) return Math.Min(Math.Max(mean, 0), trials);
        if (mean > LargestWalked) return Delegated(generator, ref stream, mean, trials);
        if (stream.Memory == 0) stream.Memory = -Math.Log(generator.Uniform(ref stream));

        // A binomial count is the deaths among its trials within the step, and each death lowers the hazard by one share.
        var share = double.IsFinite(trials) ? -MathNet.Numerics.SpecialFunctions.Log1p(-mean / trials) : 0;
        double left = 1, count = 0;
        for (var hazard = share > 0 ? share * trials : mean; ; hazard = share > 0 ? share * (trials - count) : mean)
        {
            if (stream.Memory > hazard * left)
            {
                stream.Memory -= hazard * left;
                return count;
            }

            (left, count) = (left - stream.Memory / hazard, count + 1);
            stream.Memory = -Math.Log(generator.Uniform(ref stream));
        }
    }

    private double Delegated(IGenerator generator, ref StreamState stream, double mean, double trials)
    {
        var own = stream with { Memory = 0 };
        var count = inner.Count(generator, ref own, mean, trials);
        stream = own with { Memory = stream.Memory };
        return count;
    }
}

/// <summary>
/// A coarse count inverts the sum of the normal scores that the fine counts of its step invert, as a coarse increment of
/// Brownian motion is the sum of fine ones.
/// </summary>
internal sealed class SummedScores(ISampler inner, int fineSteps) : ISampler
{
    [ThreadStatic]
    private static Primed? primed;

    public string Name => inner.Name;

    public string Description => inner.Description;

    public double MaxMean => inner.MaxMean;

    public double Count(IGenerator generator, ref StreamState stream, double mean, double trials)
    {
        double sum = 0;
        for (var step = 0; step < fineSteps; step++) sum += Normal.InvCDF(0, 1, generator.Uniform(ref stream));
        primed ??= new Primed();
        (primed.Rest, primed.First) =
            (generator, Math.Clamp(Normal.CDF(0, 1, sum / Math.Sqrt(fineSteps)), 1e-300, Math.BitDecrement(1.0)));
        stream.Memory = 0;
        var count = inner.Count(primed, ref stream, mean, trials);
        primed.Rest = null;
        return count;
    }

    // A sampler that needs more than one number gets the rest from the stream, which loosens the coupling but keeps it exact.
    private sealed class Primed : IGenerator
    {
        public IGenerator? Rest { get; set; }

        public double First { get; set; }

        public string Name => Rest!.Name;

        public string Description => Rest!.Description;

        public StreamState Start(ulong seed, ulong source, long replication) => Rest!.Start(seed, source, replication);

        public double Uniform(ref StreamState stream)
        {
            (var first, First) = (First, 0);
            return first > 0 ? first : Rest!.Uniform(ref stream);
        }
    }
}
