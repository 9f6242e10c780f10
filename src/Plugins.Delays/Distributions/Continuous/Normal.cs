namespace PoissonPlatform.Plugins.Delays;

/// <summary>The distribution <c>normal</c>.</summary>
public sealed class Normal() : Family("normal", "The bell curve.")
{
    private protected override Form[] Forms =>
    [
        Form.Of(new("mean"), new("sd", Domain.NotNegative), (mean, sd, _) => new NormalShape(mean, sd)),
        Form.Of(new("mu"), new("sigma", Domain.NotNegative), (mean, sd, _) => new NormalShape(mean, sd)),
        Form.Of(new("mean"), new("variance", Domain.NotNegative), (mean, square, _) => new NormalShape(mean, Math.Sqrt(square))),
    ];
}

internal readonly struct NormalShape(double mean, double sd) : IBatchShape
{
    public double Mean => mean;

    public double Variance => sd * sd;

    public int Phases => 0;

    public string? Refusal => null;

    public double Cdf(double x) => sd > 0 ? Special.NormalCdf((x - mean) / sd) : x >= mean ? 1 : 0;

    public double Survival(double x) => sd > 0 ? Special.NormalCdf((mean - x) / sd) : x >= mean ? 0 : 1;

    public double Quantile(double level) => sd > 0 ? mean + sd * Special.NormalQuantile(level) : mean;

    public double Draw(RandomStream stream) => Transforms.Normal(stream.Uniform(), mean, sd);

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

    private void Invert(Span<double> uniforms) => Transforms.Normal(uniforms, mean, sd);
}
