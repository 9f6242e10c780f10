namespace PoissonPlatform.Plugins.Delays;

/// <summary>The distribution <c>triangular</c>.</summary>
public sealed class Triangular() : Family("triangular", "A value between two ends, most likely at the mode.")
{
    private protected override Form[] Forms =>
    [
        new Form<TriangularShape>([new("low"), new("mode"), new("high")], (low, mode, high) => new(low, mode, high)),
        new Form<TriangularShape>([new("min"), new("mode"), new("max")], (low, mode, high) => new(low, mode, high)),
    ];
}

internal readonly struct TriangularShape(double low, double mode, double high) : IShape
{
    public static bool Inverts => true;

    public double Mean => (low + mode + high) / 3;

    public double Variance => (Width * Width - (mode - low) * (high - mode)) / 18;

    public int Phases => 0;

    public string? Refusal => Slot.Ordered(low, high) ?? (mode >= low && mode <= high
        ? null
        : $"the mode {ExprText.Write(mode)} is not between {ExprText.Write(low)} and {ExprText.Write(high)}");

    private double Width => high - low;

    public double Cdf(double x) => x >= high ? 1 : x <= low ? 0
        : x <= mode ? (x - low) * (x - low) / (Width * (mode - low))
        : 1 - (high - x) * (high - x) / (Width * (high - mode));

    public double Survival(double x) => 1 - Cdf(x);

    public double Quantile(double level) => level >= 1 ? high : level * Width <= mode - low
        ? low + Math.Sqrt(level * Width * (mode - low))
        : high - Math.Sqrt((1 - level) * Width * (high - mode));

    public double Draw(RandomStream stream) => Quantile(stream.Uniform());
}
