namespace PoissonPlatform.Kernel.Time;

/// <summary>Times that differ only by rounding, as 3 * (1 / 3) and 1 may, are one instant.</summary>
internal static class Instant
{
    public const double Tolerance = 4e-15;

    /// <summary>The latest time that still ties with this one.</summary>
    public static double Latest(double time) => time + Math.Abs(time) * Tolerance;
}
