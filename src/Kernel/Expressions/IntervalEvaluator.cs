namespace PoissonPlatform.Kernel.Expressions;

/// <summary>Records bounds on values, on their own tape, from ranges of some of the wires that they read.</summary>
/// <param name="ranges">The wires that vary. Each end is finite, unless it is a constant or this is told otherwise.</param>
/// <param name="isNonNegative">What the caller knows of signs. It saves work, and clips the bounds at 0.</param>
/// <param name="mayBeInfinite">The wires whose ends need not be finite.</param>
internal sealed class IntervalEvaluator(
    IReadOnlyDictionary<Wire, Enclosure> ranges, Func<Wire, bool>? isNonNegative = null, Func<Wire, bool>? mayBeInfinite = null)
{
    private const double Infinity = double.PositiveInfinity;

    private readonly Dictionary<Wire, Interval> known = [];

    /// <summary>Limits that hold in every run come from the same rules, applied to constants on this tape.</summary>
    private readonly Tape constants = new();

    /// <summary>Where the value is a number, neither end is NaN. Rounding is to nearest, not outward.</summary>
    public Enclosure Of(Wire value)
    {
        foreach (var wire in Wire.InOrder([value], wire => known.ContainsKey(wire) || ranges.ContainsKey(wire)))
            known[wire] = Signed(wire, Evaluate(wire, [.. wire.Operands.Select(Known)]));
        return Known(value).Ends;
    }

    private Interval Known(Wire wire)
    {
        if (known.TryGetValue(wire, out var interval)) return interval;
        var (low, high) = ranges[wire];
        var isUnbounded = double.IsInfinity(low.Constant ?? 0) || double.IsInfinity(high.Constant ?? 0)
            || mayBeInfinite?.Invoke(wire) == true;
        return known[wire] = Signed(wire, new(new(low, high), low.Constant ?? -Infinity, high.Constant ?? Infinity, isUnbounded));
    }

    private Interval Evaluate(Wire wire, Interval[] x)
    {
        var point = new Enclosure(wire, wire);
        if (wire.Constant is { } value) return new(point, value, value, !double.IsFinite(value));

        var (least, most) = Limits(wire, x);
        if (x.Select(operand => operand.Ends).SequenceEqual(wire.Operands.Select(operand => new Enclosure(operand, operand))))
            return new(point, least, most, false);

        var isUnbounded = x.Any(operand => operand.MayBeInfinite) || wire.Node.Op is Op.Function or Op.Invoke
            || (wire.Node.Op == Op.Divide && !x[1].Ends.IsPoint);
        return new(IntervalRules.Apply(wire, x), least, most, isUnbounded && !double.IsFinite(most - least));
    }

    private (double Least, double Most) Limits(Wire wire, Interval[] x)
    {
        if (wire.Node.IsMask) return (0, 1);
        if (wire.Table is { } lookup) return lookup.Range.Limits;
        if (wire.Node.Op is Op.Load or Op.Invoke) return (-Infinity, Infinity);
        var (low, high) = IntervalRules.Apply(wire, Array.ConvertAll(x, operand =>
            new Interval(new(constants.Constant(operand.Least), constants.Constant(operand.Most)), operand.Least, operand.Most,
                MayBeInfinite: true)));
        return low.Constant <= high.Constant ? (low.Constant!.Value, high.Constant!.Value) : (-Infinity, Infinity);
    }

    private Interval Signed(Wire wire, Interval x) => x.Least >= 0 || wire.Node.IsMask || isNonNegative?.Invoke(wire) != true ? x
        : x with { Least = 0, Ends = x.Ends.IsPoint ? x.Ends : x.Ends with { Low = x.Low.Max(x.Low.Tape.Constant(0)) } };
}
