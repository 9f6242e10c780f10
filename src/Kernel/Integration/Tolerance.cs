namespace PoissonPlatform.Kernel.Integration;

/// <summary>The error that one step may make in each component.</summary>
internal readonly record struct Tolerance(double Relative, double Absolute)
{
    /// <summary>The gap between 1 and the next double.</summary>
    public const double Rounding = 2.220446049250313e-16;

    public static Tolerance Default => new(1e-8, 1e-10);

    /// <summary>The allowance for a component of this size. It is never 0, so that it can divide.</summary>
    public double Of(double size) => Absolute + Relative * Math.Abs(size) + 1e-300;
}
