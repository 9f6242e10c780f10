namespace PoissonPlatform.Plugins.Delays;

/// <summary>The distribution <c>lognormal</c>.</summary>
public sealed class Lognormal() : Family("lognormal", "A value whose logarithm is normal; mean and sd are the value's own.")
{
    private protected override Form[] Forms =>
    [
        Form.Of(new("mean", Domain.Positive), new("sd", Domain.NotNegative), (mean, sd, _) => LognormalShape.Of(mean, sd)),
        Form.Of(new("mu"), new("sigma", Domain.NotNegative), (mu, sigma, _) => new LognormalShape(Math.Exp(mu), sigma)),
        Form.Of(new("meanlog"), new("sdlog", Domain.NotNegative), (mu, sigma, _) => new LognormalShape(Math.Exp(mu), sigma)),
        Form.Of(new("median", Domain.Positive), new("sigma", Domain.NotNegative), (m, sigma, _) => new LognormalShape(m, sigma)),
    ];
}

internal readonly struct LognormalShape(double median, double sigma) : IBatchShape
{
    public double Mean => median * Math.Exp(sigma * sigma / 2);

    public double Variance => Mean * Mean * Elementary.ExpM1(sigma * sigma);

    public int Phases => 0;

    public string? Refusal => median > 0 && double.IsFinite(median) ? null : "its median is past the range of numbers";

    private NormalShape Logarithm => new(0, sigma);

    private bool MayOverflow => sigma > Transforms.MostExponent / Transforms.MostDeviations;

    public static LognormalShape Of(double mean, double sd)
    {
        var spread = sd / mean * (sd / mean);
        return new(mean / Math.Sqrt(1 + spread), Math.Sqrt(Elementary.Log1P(spread)));
    }

    public double Cdf(double x) => x <= 0 ? 0 : Logarithm.Cdf(Math.Log(x / median));

    public double Survival(double x) => x <= 0 ? 1 : Logarithm.Survival(Math.Log(x / median));

    public double Quantile(double level) => median * Math.Exp(Logarithm.Quantile(level));

    public double Draw(RandomStream stream) => Raise(Logarithm.Draw(stream));

    public void Fill(RandomStream stream, Span<double> draws)
    {
        stream.Uniforms(draws);
        Invert(draws);
    }

    public void Draws(ISampler sampler, StreamColumn streams, Span<double> draws)
    {
        streams.Uniforms(draws);
        Invert(draws);
    }

    private double Raise(double logarithm) => MayOverflow ? median * Math.Exp(logarithm) : Transforms.Exp(logarithm, median);

    private void Invert(Span<double> uniforms)
    {
        Transforms.Normal(uniforms, 0, sigma);
        if (MayOverflow) foreach (ref var draw in uniforms) draw = Raise(draw);
        else Transforms.Exp(uniforms, median);
    }
}
