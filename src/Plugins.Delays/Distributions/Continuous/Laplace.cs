namespace PoissonPlatform.Plugins.Delays;

/// <summary>The distribution <c>laplace</c>.</summary>
public sealed class Laplace() : Family("laplace", "An exponential distance to either side of a point.")
{
    private protected override Form[] Forms =>
    [
        Form.Of(new("location"), new("scale", Domain.Positive), (location, scale, _) => new LaplaceShape(location, scale)),
        Form.Of(new("mean"), new("scale", Domain.Positive), (location, scale, _) => new LaplaceShape(location, scale)),
    ];
}

internal readonly struct LaplaceShape(double location, double scale) : IShape
{
    public static bool Inverts => true;

    public double Mean => location;

    public double Variance => 2 * scale * scale;

    public int Phases => 0;

    public string? Refusal => null;

    public double Cdf(double x) => Below((x - location) / scale);

    public double Survival(double x) => Below((location - x) / scale);

    public double Quantile(double level) =>
        level <= 0.5 ? location + scale * Math.Log(2 * level) : location - scale * Math.Log(2 * (1 - level));

    public double Draw(RandomStream stream) => Quantile(stream.Uniform());

    private static double Below(double z) => z < 0 ? Math.Exp(z) / 2 : 1 - Math.Exp(-z) / 2;
}
