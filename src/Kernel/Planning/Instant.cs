using PoissonPlatform.Kernel.Expressions;

namespace PoissonPlatform.Kernel.Planning;

/// <summary>Times that differ only by rounding, as 3 * (1 / 3) and 1 may, are one instant.</summary>
internal static class Instant
{
    public const double Tolerance = 4e-15;

    /// <summary>The latest time that still ties with this one.</summary>
    public static double Latest(double time) => Math.FusedMultiplyAdd(Math.Abs(time), Tolerance, time);

    /// <inheritdoc cref="Latest(double)"/>
    public static Wire Latest(Wire time) => time.Plus(time.Apply(Op.Abs), Tolerance);

    /// <summary>Whether so many jumps have moved the time by no more than an instant each.</summary>
    public static bool HasStalled(double before, double now, int jumps) => now - before <= Math.Abs(before) * Tolerance * jumps;
}
