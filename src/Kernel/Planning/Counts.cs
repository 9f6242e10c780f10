using PoissonPlatform.Kernel.Expressions;

namespace PoissonPlatform.Kernel.Planning;

/// <summary>What may be a number of entities.</summary>
internal static class Counts
{
    /// <summary>The whole number that a value is but for rounding, as 0.3 / 0.1 is 3, or null if it is none.</summary>
    public static double? Whole(double value)
    {
        var nearest = Math.Round(value);
        return Math.Abs(value - nearest) <= 1e-9 + 1e-15 * Math.Abs(value) ? nearest + 0 : null;
    }

    /// <summary>The value as the content of a stock, or null if a stock cannot hold it.</summary>
    public static double? Accept(double value, bool whole) => whole
        ? Whole(value) is >= 0 and var count && count <= Limits.Count ? count : null
        : value >= -1e-9 && double.IsFinite(value) ? Math.Max(value, 0) : null;

    /// <summary>
    /// An amount on a tape, rounded if it must be whole, and a mask of where it is finite, or a number of entities.
    /// </summary>
    public static (Wire Amount, Wire IsSound) Accept(Wire value, bool whole)
    {
        if (!whole) return (value, value.Apply(Op.Abs) < double.PositiveInfinity);
        var nearest = MathFunctions.Apply(Function.Round, [value])!;
        return (nearest,
            (value - nearest).Apply(Op.Abs) <= value.Apply(Op.Abs) * 1e-15 + 1e-9 & nearest >= 0 & nearest <= Limits.Count);
    }
}
