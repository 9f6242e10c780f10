namespace PoissonPlatform.Plugins.Delays;

/// <summary>The distribution <c>exponential</c>.</summary>
public sealed class Exponential() : Family("exponential", "A time with no memory.")
{
    private protected override Form[] Forms =>
    [
        Form.Of(new("mean", Domain.NotNegative), (mean, _, _) => new ExponentialShape(mean)),
        Form.Of(new("rate", Domain.Positive), (rate, _, _) => new ExponentialShape(1 / rate)),
        Form.Of(new("scale", Domain.NotNegative), (mean, _, _) => new ExponentialShape(mean)),
    ];
}

internal readonly struct ExponentialShape(double mean) : IBatchShape
{
    public double Mean => mean;

    public double Variance => mean * mean;

    public int Phases => mean > 0 ? 1 : 0;

    public string? Refusal => null;

    public double Cdf(double x) => x < 0 ? 0 : mean == 0 ? 1 : -Elementary.ExpM1(-x / mean);

    public double Survival(double x) => x < 0 ? 1 : mean == 0 ? 0 : Math.Exp(-x / mean);

    public double Quantile(double level) => mean == 0 || level <= 0 ? 0 : -mean * Elementary.Log1P(-level);

    public double Draw(RandomStream stream) => mean * stream.Exponential();

    public void Fill(RandomStream stream, Span<double> draws)
    {
        stream.Exponentials(draws);
        Transforms.Linear(draws, 0, mean);
    }

    public void Draws(ISampler sampler, StreamColumn streams, Span<double> draws)
    {
        sampler.Exponentials(streams, draws);
        Transforms.Linear(draws, 0, mean);
    }
}
