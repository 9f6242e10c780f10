using PoissonPlatform.Kernel.Expressions;

namespace PoissonPlatform.Kernel.Lanes;

/// <summary>What can be proved of rates from stocks being counts. It spares a block the checks that could never fail.</summary>
/// <param name="mostInStock">No stock ever holds more.</param>
internal sealed class RateFacts(double mostInStock)
{
    private const int Depth = 12;

    /// <summary>Room for the rounding of a value and of its bound.</summary>
    private const double Slack = 1.001;

    private readonly HashSet<Wire> counts = [];

    public double MostInStock => mostInStock;

    public void IsCount(Wire stock) => counts.Add(stock);

    /// <summary>Whether a value is sure to be finite and not negative.</summary>
    public bool IsSound(Wire value) => IsBelow(value, 1e300);

    /// <summary>Whether a value is sure to lie from 0 to a limit.</summary>
    public bool IsBelow(Wire value, double limit) => Slack * Ceiling(value, Depth) < limit;

    /// <summary>Whether a value is sure not to pass a stock's content.</summary>
    public bool IsWithin(Wire value, Wire stock) => Slack * CeilingPer(stock, value, Depth) < 1;

    /// <summary>Whether a value is sure to be 0 while a stock is empty.</summary>
    public bool VanishesWith(Wire value, Wire stock) => IsSound(value) && HasFactor(value, stock, Depth);

    private static bool HasFactor(Wire product, Wire factor, int depth) => product == factor
        || (depth > 0 && product.Node.Op == Op.Multiply
        && (HasFactor(product.Operand(0), factor, depth - 1) || HasFactor(product.Operand(1), factor, depth - 1)));

    // An upper bound for a value that is never negative, or NaN if none is known.
    private double Ceiling(Wire value, int depth) =>
        counts.Contains(value) ? mostInStock
        : value.Constant is { } known ? known >= 0 ? known : double.NaN
        : depth == 0 ? double.NaN
        : value.Node.Op switch
        {
            Op.Add => Ceiling(value.Operand(0), depth - 1) + Ceiling(value.Operand(1), depth - 1),
            Op.Multiply => Ceiling(value.Operand(0), depth - 1) * Ceiling(value.Operand(1), depth - 1),
            Op.KeepIf => Ceiling(value.Operand(1), depth - 1),
            Op.Select => Math.Max(Ceiling(value.Operand(1), depth - 1), Ceiling(value.Operand(2), depth - 1)),
            _ => double.NaN,
        };

    // An upper bound for a value over a stock that is a factor of it, or NaN if none is known.
    private double CeilingPer(Wire stock, Wire value, int depth)
    {
        if (value == stock) return counts.Contains(stock) ? 1 : double.NaN;
        if (depth == 0 || value.Node.Op is not (Op.Add or Op.Multiply)) return double.NaN;
        var (left, right) = (value.Operand(0), value.Operand(1));
        if (value.Node.Op == Op.Add) return CeilingPer(stock, left, depth - 1) + CeilingPer(stock, right, depth - 1);
        if (!HasFactor(left, stock, depth - 1)) (left, right) = (right, left);
        return CeilingPer(stock, left, depth - 1) * Ceiling(right, depth - 1);
    }
}
