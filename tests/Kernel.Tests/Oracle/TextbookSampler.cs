namespace PoissonPlatform.Kernel.Tests.Oracle;

/// <summary>Each distribution by its definition, whatever that costs.</summary>
internal sealed class TextbookSampler(int seed)
{
    private readonly Random random = new(seed);

    public double Uniform() => random.NextDouble();

    public double Exponential() => -Math.Log(1 - Uniform());

    /// <summary>The number of arrivals of a unit-rate Poisson process before the time <paramref name="mean"/>.</summary>
    public int Poisson(double mean)
    {
        var count = 0;
        for (var time = Exponential(); time < mean; time += Exponential()) count++;
        return count;
    }

    public int Binomial(double trials, double chance)
    {
        var count = 0;
        for (var i = 0; i < trials; i++) count += Uniform() < chance ? 1 : 0;
        return count;
    }

    public double Draw(string distribution, double[] arguments) => (distribution, arguments) switch
    {
        ("fixed", [var value]) => value,
        ("uniform", [var low, var high]) => low + (high - low) * Uniform(),
        ("exponential", [var mean]) => mean * Exponential(),
        ("erlang", [var k, var mean]) => Enumerable.Range(0, (int)k).Sum(_ => mean / k * Exponential()),
        ("normal", [var mean, var sd]) => mean + sd * Normal(),
        ("lognormal", [var mean, var sd]) => Lognormal(mean, Math.Log(1 + sd * sd / (mean * mean))),
        ("poisson", [var mean]) => Poisson(mean),
        ("binomial", [var trials, var chance]) => Binomial(trials, chance),
        _ => throw new NotSupportedException($"The oracle cannot draw from {distribution}."),
    };

    // Box and Muller (1958).
    private double Normal() => Math.Sqrt(2 * Exponential()) * Math.Cos(2 * Math.PI * Uniform());

    private double Lognormal(double mean, double logVariance) =>
        mean * Math.Exp(Math.Sqrt(logVariance) * Normal() - logVariance / 2);
}
