namespace PoissonPlatform.Plugins.Delays;

/// <summary>The distribution <c>weibull</c>.</summary>
public sealed class Weibull() : Family("weibull", "A time whose hazard is a power of age.")
{
    private protected override Form[] Forms =>
    [
        Form.Of(new("shape", Domain.Positive), new("scale", Domain.Positive), (k, scale, _) => new WeibullShape(k, scale)),
        Form.Of(new("shape", Domain.Positive), new("mean", Domain.Positive),
            (k, m, _) => new WeibullShape(k, m / new WeibullShape(k, 1).Mean)),
    ];
}

internal readonly struct WeibullShape(double shape, double scale) : IShape
{
    public double Mean => shape == 1 ? scale : scale * Math.Exp(Special.LogGamma(1 + 1 / shape));

    public double Variance =>
        Mean * Mean * Elementary.ExpM1(Special.LogGamma(1 + 2 / shape) - 2 * Special.LogGamma(1 + 1 / shape));

    public int Phases => shape == 1 ? 1 : 0;

    public string? Refusal => scale > 0 ? null : "its scale is past the range of numbers";

    public double Cdf(double x) => x <= 0 ? 0 : -Elementary.ExpM1(-Math.Pow(x / scale, shape));

    public double Survival(double x) => x <= 0 ? 1 : Math.Exp(-Math.Pow(x / scale, shape));

    public double Quantile(double level) => level <= 0 ? 0 : scale * Math.Pow(-Elementary.Log1P(-level), 1 / shape);

    public double Draw(RandomStream stream) => scale * Math.Pow(stream.Exponential(), 1 / shape);
}
