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
    private readonly (Substitution First, Substitution Second)? thirds;
    private readonly HashSet<Wire> still = [];

    /// <summary>For each wire that moves: whether it is sharp, and whether something may be hidden in it.</summary>
    private readonly Dictionary<Wire, (Wire IsSharp, Wire Hides)> verdicts;

    /// <summary>The calls into C#, and what reads them. Their ranges are only assumed.</summary>
    private readonly HashSet<Wire> unbounded = [];

    private readonly Wire no;

    /// <param name="moving">The time and each level, on the rates' tape. It is not empty.</param>
    /// <param name="isNonNegative">As for <see cref="IntervalEvaluator"/>.</param>
    /// <param name="thirds">What moves, a third and two thirds of the way. With them, x - y has tight bounds.</param>
    public Resolution(IReadOnlyDictionary<Wire, (Wire Start, Wire End, Enclosure Range)> moving,
        Func<Wire, bool>? isNonNegative = null, (Substitution First, Substitution Second)? thirds = null)
    {
        (no, ranges) = (moving.Keys.First().Tape.Constant(0), moving.ToDictionary(pair => pair.Key, pair => pair.Value.Range));
        (intervals, this.thirds, IsAnySharp) = (new IntervalEvaluator(ranges, isNonNegative), thirds, no);
        atStart = new Substitution(moving.ToDictionary(pair => pair.Key, pair => pair.Value.Start));
        atEnd = new Substitution(moving.ToDictionary(pair => pair.Key, pair => pair.Value.End));
        verdicts = moving.ToDictionary(pair => pair.Key, _ => (no, no));
    }

    /// <summary>A mask that costs much less than the verdicts. Where it is clear, every rate so far is resolved.</summary>
    public Wire IsAnySharp { get; private set; }

    /// <summary>A mask that is set if the step resolves every rate. It is the constant 1 for polynomials in what moves.</summary>
    public static Wire Holds(IEnumerable<Wire> rates, IReadOnlyDictionary<Wire, (Wire Start, Wire End, Enclosure Range)> moving,
        Func<Wire, bool>? isNonNegative = null)
    {
        var resolution = new Resolution(moving, isNonNegative);
        return rates.Aggregate(!resolution.no, (all, rate) => all & resolution.Of(rate));
    }

    /// <summary>The mask of one rate. A call into C# has no bounds, and is taken to lie between its values at the ends.</summary>
    public Wire Of(Wire rate)
    {
        foreach (var wire in Wire.InOrder([rate], wire => verdicts.ContainsKey(wire) || still.Contains(wire))) Judge(wire);
        return !Verdict(rate).Hides;
    }

    /// <summary>How much a value changes from the start of the step to its end.</summary>
    public Wire Change(Wire value) => atEnd.Of(value) - atStart.Of(value);

    /// <summary>A mask that is set if a value is finite at the start of the step, and not at its end.</summary>
    public Wire BreaksDown(Wire value) => (atStart.Of(value) * 0).Is(no) & !(atEnd.Of(value) * 0).Is(no);

    private static bool IsNegated(Wire term) =>
        term.Node.Op == Op.Negate || (term.Node.Op == Op.Multiply && term.Operands.Any(factor => factor.Constant < 0));

    /// <summary>The distance from 0.</summary>
    private static Wire Nearest(Enclosure x) => x.Low.Max(-x.High);

    private static Wire Doubles(Enclosure x) => x.Width > Nearest(x);

    private static Wire Straddles(Enclosure a, Enclosure b) => a.Low < b.High & b.Low < a.High;

    private (Wire IsSharp, Wire Hides) Verdict(Wire wire) => verdicts.GetValueOrDefault(wire, (no, no));

    private Enclosure Ends(Wire wire) => Enclosure.Between(atStart.Of(wire).Number, atEnd.Of(wire).Number);

    private void Judge(Wire wire)
    {
        Wire[] x = [.. wire.Operands];
        if (!x.Any(verdicts.ContainsKey))
        {
            still.Add(wire);
            return;
        }

        if (wire.Call is not null && wire.Table is null) ranges[wire] = Ends(wire);
        if (ranges.ContainsKey(wire) || x.Any(unbounded.Contains)) unbounded.Add(wire);

        var (op, (isCurved, repeats)) = (wire.Node.Op, Shape(wire, x));
        var sharp = Array.ConvertAll(x, operand => Verdict(operand).IsSharp);
        var hides = op is Op.Select or Op.KeepIf && intervals.Of(x[0]) is var mask
            ? Verdict(x[0]).Hides | (mask.High & Verdict(x[1]).Hides) | (op == Op.Select ? !mask.Low & Verdict(x[2]).Hides : no)
            : x.Aggregate(repeats, (any, operand) => any | Verdict(operand).Hides);
        var isSharp = sharp.Aggregate(isCurved, (any, next) => any | next);
        IsAnySharp |= isCurved;
        if (thirds is not null && (op == Op.Subtract || (op == Op.Add && x.Any(IsNegated))) && x.All(verdicts.ContainsKey))
            Tighten(wire, x, isSharp);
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
            Op.Negate or Op.Not or Op.Equal => no,
            Op.Add or Op.Subtract => meet & Cancelled(wire, x) > ends.Width * StrictSlack + rounding,
            Op.Multiply when !x.All(verdicts.ContainsKey) => no,
            _ => isSharp & excess > meet.Select(ends.Width * StrictSlack, ends.Width) + rounding,
        };

        // What is constant over the step hides nothing, as under a factor of 0.
        var varies = range.Low < range.High;
        verdicts[wire] = (isSharp & varies, unbounded.Contains(wire) ? hides : hides & varies);
    }

    // The bounds of a difference are as wide as both terms' together. One that is not sharp stays near its chord.
    private void Tighten(Wire difference, Wire[] x, Wire isSharp)
    {
        var (a, b, ends) = (intervals.Of(x[0]), intervals.Of(x[1]), Ends(difference));
        Wire OffChord(Substitution at, double share) =>
            (at.Of(difference) - atStart.Of(difference) - Change(difference) * share).Apply(Op.Abs);
        var bow = OffChord(thirds!.Value.First, 1.0 / 3).Max(OffChord(thirds.Value.Second, 2.0 / 3));
        var margin = isSharp.Select(no + double.PositiveInfinity, (bow * 2 - a.Low.Apply(Op.Abs) * 1e-14).Max(no));
        var (low, high) = difference.Node.Op == Op.Add ? (a.Low + b.Low, a.High + b.High) : (a.Low - b.High, a.High - b.Low);
        ranges[difference] = new((ends.Low - margin).Max(low), (ends.High + margin).Min(high));
    }

    /// <summary>How much of the change in one term of a sum is undone by the other.</summary>
    private Wire Cancelled(Wire sum, Wire[] x)
    {
        var (a, b) = (Change(x[0]), Change(x[1]));
        return sum.Node.Op == Op.Add ? a.Min(-b).Max((-a).Min(b)) : a.Min(b).Max((-a).Min(-b));
    }

    /// <summary>Whether the node's own function is sharp, and whether it turns or jumps more than once in the step.</summary>
    private (Wire IsCurved, Wire Repeats) Shape(Wire wire, Wire[] x)
    {
        var node = wire.Node;
        if (node.Op is Op.Add or Op.Subtract or Op.Multiply or Op.Negate || (node.Op == Op.Divide && !verdicts.ContainsKey(x[1])))
            return (no, no);
        var (a, b, value) = (intervals.Of(x[0]), intervals.Of(x[^1]), intervals.Of(wire));
        if (wire.Table is { } table)
        {
            // Between its points, a table is a polynomial.
            var passed = table.Intervals.Zip((Enclosure[])[a, b], (axis, ends) => axis.Record(ends.High) - axis.Record(ends.Low))
                .Aggregate((sum, next) => sum + next);
            return (passed > 0, passed > 1);
        }

        return (node.Op, node.Function) switch
        {
            (Op.Divide, _) => (Doubles(b), no),
            (Op.Abs, _) => (Straddles(a, new(no, no)), no),
            (Op.Min or Op.Max, _) => (Straddles(a, b), no),
            (Op.Less or Op.LessOrEqual, _) when !value.IsPoint => (value.High & !value.Low, no),
            (Op.Floor, _) or (_, Function.Round or Function.Factorial) => (value.Width > 0, a.Width > 1),
            (_, Function.Power) when b.IsPoint => (a.Width * b.Low.Apply(Op.Abs) > Nearest(a), no),
            (Op.Sqrt, _) or (_, Function.Exp or Function.Power) => (Doubles(value), no),
            (_, Function.Ln or Function.Log10) => (Doubles(a), no),
            (_, Function.Mod) => (value.Width > b.Low.Apply(Op.Abs) * 0.5, a.Width > b.Low.Apply(Op.Abs)),
            (_, Function.Sin or Function.Cos) => (a.Width > 1, a.Width > Math.PI),
            (Op.Function, _) => (a.Width > 1 | value.Width > 1, no),
            _ => (no, no),
        };
    }
}
