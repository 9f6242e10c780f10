namespace PoissonPlatform.Plugins.Delays;

/// <summary>The distribution <c>uniform</c>.</summary>
public sealed class Uniform() : Family("uniform", "Any value between two ends, all alike.")
{
    private protected override Form[] Forms =>
    [
        Form.Of(new("low"), new("high"), (low, high, _) => new UniformShape(low, high)),
        Form.Of(new("min"), new("max"), (low, high, _) => new UniformShape(low, high)),
    ];
}

internal readonly struct UniformShape(double low, double high) : IBatchShape
{
    public double Mean => low + (high - low) / 2;

    public double Variance => (high - low) * (high - low) / 12;

    public int Phases => 0;

    public string? Refusal => Slot.Ordered(low, high);

    public double Cdf(double x) => x >= high ? 1 : x <= low ? 0 : (x - low) / (high - low);

    public double Survival(double x) => 1 - Cdf(x);

    public double Quantile(double level) => level >= 1 ? high : low + level * (high - low);

    public double Draw(RandomStream stream) => low + stream.Uniform() * (high - low);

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

    private void Invert(Span<double> uniforms) => Transforms.Linear(uniforms, low, high - low);
}
