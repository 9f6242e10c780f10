namespace PoissonPlatform.Plugins.Delays;

/// <summary>The distribution <c>cauchy</c>.</summary>
public sealed class Cauchy() : Family("cauchy", "A bell with tails so long that it has no mean.")
{
    private protected override Form[] Forms =>
    [
        Form.Of(new("location"), new("scale", Domain.Positive), (location, scale, _) => new CauchyShape(location, scale)),
    ];
}

internal readonly struct CauchyShape(double location, double scale) : IShape
{
    public static bool Inverts => true;

    public double Mean => double.NaN;

    public double Variance => double.NaN;

    public int Phases => 0;

    public string? Refusal => null;

    public double Cdf(double x) => Math.Atan2(scale, location - x) / Math.PI;

    public double Survival(double x) => Math.Atan2(scale, x - location) / Math.PI;

    public double Quantile(double level) =>
        level <= 0.5 ? location - scale / Math.Tan(Math.PI * level) : location + scale / Math.Tan(Math.PI * (1 - level));

    public double Draw(RandomStream stream) => Quantile(stream.Uniform());
}
