namespace PoissonPlatform.Plugins.Delays;

/// <summary>The distribution <c>discrete_uniform</c>.</summary>
public sealed class DiscreteUniform() : Family("discrete_uniform", "A whole number between two ends, both included.")
{
    private protected override Form[] Forms =>
    [
        Form.Of(new("low", Domain.Whole), new("high", Domain.Whole), (low, high, _) => new DiscreteUniformShape(low, high)),
        Form.Of(new("min", Domain.Whole), new("max", Domain.Whole), (low, high, _) => new DiscreteUniformShape(low, high)),
    ];
}

internal readonly struct DiscreteUniformShape(double low, double high) : IShape
{
    public double Mean => (low + high) / 2;

    public double Variance => (Count * Count - 1) / 12;

    public int Phases => 0;

    public string? Refusal => Slot.Ordered(low, high);

    private double Count => high - low + 1;

    public double Cdf(double x) => Math.Clamp((Math.Floor(x) - low + 1) / Count, 0, 1);

    public double Survival(double x) => 1 - Cdf(x);

    public double Quantile(double level)
    {
        var x = Math.Clamp(low + (Math.Ceiling(level * Count) - 1), low, high);
        return x > low && Cdf(x - 1) >= level ? x - 1 : x;
    }

    public double Draw(RandomStream stream) => Math.Min(high, low + Math.Floor(stream.Uniform() * Count));
}
