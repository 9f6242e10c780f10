using PoissonPlatform.Kernel.Expressions;

namespace PoissonPlatform.Kernel.Lanes;

/// <summary>
/// What can be proved of rates from stocks being counts, and the time being within the run. It spares a block the checks that
/// could never fail.
/// </summary>
/// <param name="mostInStock">No stock ever holds more.</param>
internal sealed class RateFacts(double mostInStock)
{
    private const int Depth = 12;

    /// <summary>Room for the rounding of a value and of its bound.</summary>
    private const double Slack = 1.001;

    /// <summary>A function or a table may pass its true range by this share of its size.</summary>
    private const double Rounding = 1e-12;

    private static readonly (double, double) Unknown = (double.NaN, double.NaN);

    private readonly HashSet<Wire> counts = [];
    private readonly Dictionary<Wire, (double Least, double Most)> ranges = [];

    public double MostInStock => mostInStock;

    public void IsCount(Wire stock)
    {
        counts.Add(stock);
        Limit(stock, (0, mostInStock));
    }

    public void Limit(Wire value, (double Least, double Most) range) => ranges[value] = range;

    /// <summary>Finite limits on a value that is never NaN, or NaN if none are known. Here -0 is less than 0.</summary>
    public (double Least, double Most) Range(Wire value)
    {
        if (ranges.TryGetValue(value, out var known)) return known;
        foreach (var wire in Wire.InOrder([value], ranges.ContainsKey))
            ranges[wire] = Derive(wire) is var range && double.IsFinite(range.Most - range.Least) ? range : Unknown;
        return ranges[value];
    }

    /// <summary>Whether a value is sure to be finite and not negative.</summary>
    public bool IsSound(Wire value) => IsBelow(value, 1e300);

    /// <summary>Whether a value is sure to lie from 0 to a limit.</summary>
    public bool IsBelow(Wire value, double limit) => Slack * Ceiling(value) < limit;

    /// <summary>Whether a value is sure not to pass a stock's content.</summary>
    public bool IsWithin(Wire value, Wire stock) => Slack * CeilingPer(stock, value, Depth) < 1;

    /// <summary>Whether a value is sure to be 0 while a stock is empty.</summary>
    public bool VanishesWith(Wire value, Wire stock) => IsSound(value) && HasFactor(value, stock, Depth);

    private static bool HasFactor(Wire product, Wire factor, int depth) => product == factor
        || (depth > 0 && product.Node.Op == Op.Multiply
        && (HasFactor(product.Operand(0), factor, depth - 1) || HasFactor(product.Operand(1), factor, depth - 1)));

    private static (double Least, double Most) Hull(double a, double b, double c, double d) =>
        (Math.Min(Math.Min(a, b), Math.Min(c, d)), Math.Max(Math.Max(a, b), Math.Max(c, d)));

    private static (double Least, double Most) Widened((double Least, double Most) range)
    {
        var margin = Rounding * Math.Max(Math.Abs(range.Least), Math.Abs(range.Most));
        return (range.Least - margin, range.Most + margin);
    }

    // Rounding is monotone, so the arithmetic of the ends needs no margin.
    private (double Least, double Most) Derive(Wire wire)
    {
        if (wire.Constant is { } value) return (value, value);
        if (wire.Node.IsMask) return (0, 1);
        var (first, last) = (Unknown, Unknown);
        var isFirst = true;
        foreach (var operand in wire.Operands)
        {
            if (double.IsNaN((last = ranges[operand]).Item1)) return Unknown;
            if (isFirst) (first, isFirst) = (last, false);
        }

        var ((a, b), (c, d)) = (first, last);
        return wire.Node.Op switch
        {
            Op.Negate => (-b, -a),
            Op.Abs => (Math.Max(Math.Max(a, -b), 0), Math.Max(-a, b)),
            Op.Sqrt => (Math.Sqrt(a), Math.Sqrt(b)),
            Op.Add => (a + c, b + d),
            Op.Subtract => (a - d, b - c),
            Op.Multiply => Hull(a * c, a * d, b * c, b * d),
            Op.Divide when c > 0 || d < 0 => Hull(a / c, a / d, b / c, b / d),
            Op.Min => (Math.Min(a, c), Math.Min(b, d) + 0.0),
            Op.Max => (a == 0 && double.IsNegative(c) ? -0.0 : Math.Max(a, c), Math.Max(b, d)),
            Op.KeepIf => Hull(0, 0, c, d),
            Op.Select when ranges[wire.Operand(1)] is var yes => Hull(yes.Least, yes.Most, c, d),
            Op.Function when wire.Node.Function is Function.Sin or Function.Cos => Widened((-1, 1)),
            Op.Function when wire.Node.Function is Function.Exp => (0, Slack * Math.Exp(b)),
            Op.Function when wire.Node.Function is Function.Power && !double.IsNegative(a) && c > 0 =>
                (0, Slack * Math.Max(Math.Pow(b, c), Math.Pow(b, d))),
            Op.Invoke when wire.Table is { } table => Widened(table.Range.Limits),
            _ => Unknown,
        };
    }

    // An upper bound for a value that is never negative, or NaN if none is known.
    private double Ceiling(Wire value) => Range(value) is var range && double.IsNegative(range.Least) ? double.NaN : range.Most;

    // An upper bound for a value over a stock that is a factor of it, or NaN if none is known.
    private double CeilingPer(Wire stock, Wire value, int depth)
    {
        if (value == stock) return counts.Contains(stock) ? 1 : double.NaN;
        if (depth == 0 || value.Node.Op is not (Op.Add or Op.Multiply)) return double.NaN;
        var (left, right) = (value.Operand(0), value.Operand(1));
        if (value.Node.Op == Op.Add) return CeilingPer(stock, left, depth - 1) + CeilingPer(stock, right, depth - 1);
        if (!HasFactor(left, stock, depth - 1)) (left, right) = (right, left);
        return CeilingPer(stock, left, depth - 1) * Ceiling(right);
    }
}
