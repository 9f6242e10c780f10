namespace PoissonPlatform.Kernel.Integration;

/// <summary>The values, both ends included, between which a watched quantity may move with nothing to report.</summary>
internal readonly record struct Bounds(double Low, double High)
{
    public static Bounds Everything => new(double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>Holds only NaN.</summary>
    public static Bounds Undefined => new(double.NaN, double.NaN);

    public bool Holds(double value) => (value >= Low && value <= High) || (double.IsNaN(value) && double.IsNaN(Low));

    /// <summary>The distance to the nearer end: positive inside, negative outside.</summary>
    public double Depth(double value) => Math.Min(value - Low, High - value);
}
