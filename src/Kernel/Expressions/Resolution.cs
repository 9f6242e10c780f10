namespace PoissonPlatform.Kernel.Expressions;

/// <summary>
/// Decides from bounds whether a step is short enough that no rate can hide a peak, a notch or a box between its ends.
/// </summary>
/// <remarks>
/// A node is sharp if it, or a node that it reads, is far from a polynomial over the step: an exponential that more than
/// doubles, a comparison that may change. Error control can follow what is not sharp. A sharp node must keep near the hull of
/// its values at the two ends, so that samples there show it. Overestimated bounds cost only shorter steps, since short steps
/// are not sharp. The exceptions are jumps and singular points, so callers need a shortest step.
/// </remarks>
internal sealed class Resolution
{
    /// <summary>Where two sharp values meet, the share of the hull's width by which the bounds may pass it.</summary>
    private const double StrictSlack = 1e-6;

    private readonly Dictionary<Wire, Enclosure> ranges;
    private readonly IntervalEvaluator intervals;
    private readonly Substitution atStart, atEnd;

    /// <summary>For each wire that moves: whether it is sharp, and whether something may be hidden in it.</summary>
    private readonly Dictionary<Wire, (Wire IsSharp, Wire Hides)> verdicts;

    private readonly Wire no;

    private Resolution(Tape tape, IReadOnlyDictionary<Wire, (Wire Start, Wire End, Enclosure Range)> moving, Func<Wire, bool>? signs)
    {
        (no, ranges) = (tape.Constant(0), moving.ToDictionary(pair => pair.Key, pair => pair.Value.Range));
        intervals = new IntervalEvaluator(ranges, signs);
        atStart = new Substitution(moving.ToDictionary(pair => pair.Key, pair => pair.Value.Start));
        atEnd = new Substitution(moving.ToDictionary(pair => pair.Key, pair => pair.Value.End));
        verdicts = moving.ToDictionary(pair => pair.Key, _ => (no, no));
    }

    /// <summary>A mask that is set if the step resolves every rate. It is the constant 1 for polynomials in what moves.</summary>
    /// <param name="rates">The rates. A call into C# has no bounds, and is taken to lie between its values at the ends.</param>
    /// <param name="moving">The time and each level, on the same tape. It is not empty.</param>
    /// <param name="isNonNegative">As for <see cref="IntervalEvaluator"/>.</param>
    public static Wire Holds(IEnumerable<Wire> rates, IReadOnlyDictionary<Wire, (Wire Start, Wire End, Enclosure Range)> moving,
        Func<Wire, bool>? isNonNegative = null)
    {
        Wire[] roots = [.. rates];
        var resolution = new Resolution(roots.Concat(moving.Keys).First().Tape, moving, isNonNegative);
        foreach (var wire in Wire.InOrder(roots, moving.ContainsKey)) resolution.Judge(wire);
        return !roots.Aggregate(resolution.no, (any, rate) => any | resolution.Verdict(rate).Hides);
    }

    private static Wire Doubles(Enclosure x) => x.Width > x.Low.Apply(Op.Abs).Min(x.High.Apply(Op.Abs));

    private static Wire Straddles(Enclosure a, Enclosure b) => a.Low < b.High & b.Low < a.High;

    private (Wire IsSharp, Wire Hides) Verdict(Wire wire) => verdicts.GetValueOrDefault(wire, (no, no));

    private Enclosure Ends(Wire wire) => Enclosure.Between(atStart.Of(wire).Number, atEnd.Of(wire).Number);

    private void Judge(Wire wire)
    {
        Wire[] x = [.. wire.Operands];
        if (!x.Any(verdicts.ContainsKey)) return;
        if (wire.Call is not null && wire.Table is null) ranges[wire] = Ends(wire);

        var (op, (isCurved, repeats)) = (wire.Node.Op, Shape(wire, x));
        var sharp = Array.ConvertAll(x, operand => Verdict(operand).IsSharp);
        var hides = op is Op.Select or Op.KeepIf && intervals.Of(x[0]) is var mask
            ? Verdict(x[0]).Hides | (mask.High & Verdict(x[1]).Hides) | (op == Op.Select ? !mask.Low & Verdict(x[2]).Hides : no)
            : x.Aggregate(repeats, (any, operand) => any | Verdict(operand).Hides);
        var isSharp = sharp.Aggregate(isCurved, (any, next) => any | next);
        if (isSharp == no)
        {
            verdicts[wire] = (no, hides);
            return;
        }

        var (range, ends) = (intervals.Of(wire), Ends(wire));
        var meet = sharp.Length == 1 ? no : op == Op.Divide ? sharp[0] & (sharp[1] | isCurved)
            : (sharp[0] & sharp[1]) | (sharp.Length > 2 ? (sharp[0] | sharp[1]) & sharp[2] : no);
        var excess = (ends.Low - range.Low).Max(range.High - ends.High);
        var rounding = ends.Low.Apply(Op.Abs) * 1e-12;
        hides |= op switch
        {
            Op.Negate or Op.Not => no,
            Op.Add or Op.Subtract => meet & Cancelled(wire, x) > ends.Width * StrictSlack + rounding,
            Op.Multiply when !x.All(verdicts.ContainsKey) => no,
            _ => isSharp & excess > meet.Select(ends.Width * StrictSlack, ends.Width) + rounding,
        };

        // What is constant over the step hides nothing, as under a factor of 0.
        var varies = range.Low < range.High;
        verdicts[wire] = (isSharp & varies, hides & varies);
    }

    /// <summary>How much of the change in one term of a sum is undone by the other.</summary>
    private Wire Cancelled(Wire sum, Wire[] x)
    {
        var (a, b) = (atEnd.Of(x[0]) - atStart.Of(x[0]), atEnd.Of(x[1]) - atStart.Of(x[1]));
        return sum.Node.Op == Op.Add ? a.Min(-b).Max((-a).Min(b)) : a.Min(b).Max((-a).Min(-b));
    }

    /// <summary>Whether the node's own function is sharp, and whether it turns or jumps too often for its ends to show it.</summary>
    private (Wire IsCurved, Wire Repeats) Shape(Wire wire, Wire[] x)
    {
        var node = wire.Node;
        if (node.Op is Op.Add or Op.Subtract or Op.Multiply or Op.Negate || (node.Op == Op.Divide && !verdicts.ContainsKey(x[1])))
            return (no, no);
        var (a, b, value) = (intervals.Of(x[0]), intervals.Of(x[^1]), intervals.Of(wire));
        if (wire.Table?.Intervals is { } rows && rows.Record(a.High) - rows.Record(a.Low) is var passed)
            return (x.Length > 1 ? value.Low < value.High : passed > 0, passed > 1);
        return (node.Op, node.Function) switch
        {
            (Op.Divide, _) => (Doubles(b), no),
            (Op.Abs, _) => (Straddles(a, new(no, no)), no),
            (Op.Min or Op.Max, _) => (Straddles(a, b), no),
            (Op.Less or Op.LessOrEqual or Op.Equal, _) when !value.IsPoint => (value.High & !value.Low, no),
            (Op.Floor, _) or (_, Function.Round or Function.Factorial) => (value.Width > 0, a.Width > 1),
            (Op.Sqrt, _) or (_, Function.Exp or Function.Power) => (Doubles(value), no),
            (_, Function.Ln or Function.Log10) => (Doubles(a), no),
            (_, Function.Mod) => (value.Width > b.Low.Apply(Op.Abs) * 0.5, a.Width > b.Low.Apply(Op.Abs)),
            (_, Function.Sin or Function.Cos) => (a.Width > 1, a.Width > Math.PI),
            (Op.Function, _) => (a.Width > 1 | value.Width > 1, no),
            _ => (no, no),
        };
    }
}
