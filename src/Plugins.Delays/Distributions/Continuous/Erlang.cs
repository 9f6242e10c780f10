namespace PoissonPlatform.Plugins.Delays;

/// <summary>The distribution <c>erlang</c>.</summary>
public sealed class Erlang() : Family("erlang", "The sum of k equal exponential times.")
{
    private protected override Form[] Forms =>
    [
        Form.Of(new("k", Domain.PositiveCount), new("mean", Domain.NotNegative), (k, mean, _) => new GammaShape(k, mean / k)),
        Form.Of(new("k", Domain.PositiveCount), new("rate", Domain.Positive), (k, rate, _) => new GammaShape(k, 1 / rate)),
        Form.Of(new("k", Domain.PositiveCount), new("scale", Domain.NotNegative), (k, scale, _) => new GammaShape(k, scale)),
        Form.Of(new("shape", Domain.PositiveCount), new("mean", Domain.NotNegative), (k, mean, _) => new GammaShape(k, mean / k)),
    ];
}
