namespace PoissonPlatform.Kernel.Expressions;

/// <summary>An enclosure, with what is known of it before the run.</summary>
/// <param name="Ends">The enclosure.</param>
/// <param name="Least">A limit below both ends.</param>
/// <param name="Most">A limit above both ends.</param>
/// <param name="MayBeInfinite">Whether an end may be infinite though the value is not.</param>
internal readonly record struct Interval(Enclosure Ends, double Least, double Most, bool MayBeInfinite)
{
    public Wire Low => Ends.Low;

    public Wire High => Ends.High;

    public static Interval operator -(Interval x) => new(new(-x.High, -x.Low), -x.Most, -x.Least, x.MayBeInfinite);
}

/// <summary>Interval arithmetic: the enclosure of one node, from those of its operands.</summary>
internal static class IntervalRules
{
    private const double Infinity = double.PositiveInfinity;

    public static Enclosure Apply(Wire wire, Interval[] x)
    {
        var (node, a, b, tape) = (wire.Node, x[0], x[^1], x[0].Low.Tape);
        return node.Op switch
        {
            Op.Negate => (-a).Ends,
            Op.Abs => Size(a).Ends,
            Op.Sqrt => Rising(Clip(a, 0), end => end.Apply(Op.Sqrt)),
            Op.Floor => Rising(a, end => end.Apply(Op.Floor)),
            Op.Add or Op.Min or Op.Max or Op.And or Op.Or =>
                new(tape.Convert(node.Op, a.Low, b.Low, b.Low), tape.Convert(node.Op, a.High, b.High, b.High)),
            Op.Subtract => new(a.Low - b.High, a.High - b.Low),
            Op.Multiply when node.A == node.B => Rising(Size(a), end => end * end),
            Op.Multiply => Product(a, b),
            Op.Divide => Quotient(a, b),
            Op.KeepIf => Choice(a.Ends, b.Ends, Fixed(tape, 0, 0)),
            Op.Select => Choice(a.Ends, x[1].Ends, b.Ends),
            Op.Not => new(!a.High, !a.Low),
            Op.Less => new(a.High < b.Low, a.Low < b.High),
            Op.LessOrEqual => new(a.High <= b.Low, a.Low <= b.High),
            Op.Equal when node.A == node.B => new(a.Low.Is(a.Low), a.Low.Is(a.Low)),
            Op.Equal => new(a.High <= b.Low & b.High <= a.Low, a.Low <= b.High & b.Low <= a.High),
            Op.Function => Call(node.Function, a, b),
            _ => wire.Table?.Range.Over(Array.ConvertAll(x, operand => operand.Ends)) ?? Fixed(tape, -Infinity, Infinity),
        };
    }

    private static Enclosure Call(Function function, Interval a, Interval b)
    {
        var tape = a.Low.Tape;
        Wire F(Wire end) => tape.Apply(function, end);
        return function switch
        {
            Function.Power => Power(a, b),
            Function.Mod => Mod(a, b),
            Function.Atan2 => Either(b.Low <= 0 & a.Low <= 0 & a.High >= 0, Fixed(tape, -Math.PI, Math.PI),
                Hull(Corners(a.Ends, b.Ends, (y, x) => tape.Apply(function, y, x)))),
            Function.Sin or Function.Cos => Wave(a, Enclosure.Between(F(a.Low), F(a.High)), function == Function.Sin ? 0.25 : 0),
            Function.Tan => Either(a.Ends.Width < Math.PI & F(a.High) - F(a.Low) >= a.Ends.Width * 0.5 - 1e-9, Rising(a, F),
                Fixed(tape, -Infinity, Infinity)),
            Function.Ln or Function.Log10 => Rising(Clip(a, 0), F),
            Function.Asin or Function.Atanh => Rising(Clip(a, -1, 1), F),
            Function.Acos => Falling(Clip(a, -1, 1), F),
            Function.Acosh => Rising(Clip(a, 1), F),
            Function.Cosh => Rising(Size(a), F),
            Function.Factorial => Rising(Clip(a, 0), end => F(end.Apply(Op.Floor))),
            _ => Rising(a, F),
        };
    }

    private static Enclosure Fixed(Tape tape, double low, double high) => new(tape.Constant(low), tape.Constant(high));

    private static Enclosure Rising(Interval x, Func<Wire, Wire> function) => new(function(x.Low), function(x.High));

    private static Enclosure Falling(Interval x, Func<Wire, Wire> function) => new(function(x.High), function(x.Low));

    private static Enclosure Either(Wire mask, Enclosure ifSet, Enclosure otherwise) =>
        new(mask.Select(ifSet.Low, otherwise.Low), mask.Select(ifSet.High, otherwise.High));

    private static Wire[] Corners(Enclosure a, Enclosure b, Func<Wire, Wire, Wire> function) =>
        [function(a.Low, b.Low), function(a.Low, b.High), function(a.High, b.Low), function(a.High, b.High)];

    private static Enclosure Hull(Wire[] values) => new(
        values.Distinct().Aggregate((low, next) => next.Min(low)), values.Distinct().Aggregate((high, next) => next.Max(high)));

    /// <summary>The hull of those ranges that are not NaN.</summary>
    private static Enclosure Union(params Enclosure[] ranges)
    {
        var tape = ranges[0].Low.Tape;
        return ranges.OrderBy(range => range.Low.Constant is null).Aggregate(Fixed(tape, Infinity, -Infinity),
            (all, next) => new(next.Low.Min(all.Low), next.High.Max(all.High)));
    }

    private static Enclosure Choice(Enclosure mask, Enclosure yes, Enclosure no) =>
        Either(mask.Low, yes, mask.IsPoint ? no : Either(mask.High, Union(yes, no), no));

    private static Interval Clip(Interval x, double least, double most = Infinity)
    {
        Wire Within(Wire end)
        {
            if (x.Least < least || least == 0) end = end.Max(end.Tape.Constant(least));
            return x.Most > most ? end.Min(end.Tape.Constant(most)) : end;
        }

        return x with { Ends = Rising(x, Within), Least = Math.Max(x.Least, least), Most = Math.Min(x.Most, most) };
    }

    private static Interval Size(Interval x) => x.Least >= 0 ? x : x.Most <= 0 ? -x : new(
        new(x.Low.Max(-x.High).Max(x.Low.Tape.Constant(0)), x.High.Max(-x.Low)), 0, Math.Max(x.Most, -x.Least), x.MayBeInfinite);

    private static Wire NaNToZero(Wire value) => value.Is(value).Select(value, value.Tape.Constant(0));

    private static Enclosure Product(Interval a, Interval b)
    {
        bool MayBeZero(Interval x) => x.Least <= 0 && x.Most >= 0;
        var mayBeNaN = (a.MayBeInfinite && MayBeZero(b)) || (b.MayBeInfinite && MayBeZero(a));
        Wire Times(Wire x, Wire y) => mayBeNaN ? NaNToZero(x * y) : x * y;
        return Monotone(a, b.Ends, b, Times) ?? Monotone(b, a.Ends, a, (y, x) => Times(x, y))
            ?? Hull(Corners(a.Ends, b.Ends, Times));
    }

    private static Enclosure Quotient(Interval a, Interval b)
    {
        if (b.Most <= 0 && b.Least < 0) return Quotient(-a, -b);
        if (b.Least == 0 && !b.Ends.IsPoint) b = Clip(b, 0);
        var mayBeNaN = !b.Ends.IsPoint && (b.Least <= 0 || a.MayBeInfinite);
        Wire Over(Wire x, Wire y) => mayBeNaN ? NaNToZero(x / y) : x / y;
        var ends = Monotone(a, new(b.High, b.Low), b, Over) ?? Hull(Corners(a.Ends, b.Ends, Over));
        return b.Least >= 0 || b.Ends.IsPoint ? ends
            : Either(b.Low <= 0 & b.High >= 0, Fixed(a.Low.Tape, -Infinity, Infinity), ends);
    }

    /// <summary>A product or quotient with one operation for each end, if the sign of b is known.</summary>
    /// <param name="a">The first operand.</param>
    /// <param name="factors">The ends of b that give the least and the greatest factor.</param>
    /// <param name="b">The second operand.</param>
    /// <param name="apply">The operation.</param>
    private static Enclosure? Monotone(Interval a, Enclosure factors, Interval b, Func<Wire, Wire, Wire> apply)
    {
        if (b.Least < 0 && b.Most > 0) return null;
        Wire ByA(Wire end, Wire ifPositive, Wire ifNegative) =>
            apply(end, a.Least >= 0 ? ifPositive : a.Most <= 0 ? ifNegative : (end < 0).Select(ifNegative, ifPositive));
        var (low, high) = b.Least >= 0 ? (a.Low, a.High) : (a.High, a.Low);
        return new(ByA(low, factors.Low, factors.High), ByA(high, factors.High, factors.Low));
    }

    /// <summary>A sine or cosine, whose crests lie at this phase of a turn.</summary>
    private static Enclosure Wave(Interval x, Enclosure ends, double crest)
    {
        var (tape, turns) = (x.Low.Tape, Rising(x, end => end * (1 / Math.Tau)));
        Wire Reaches(double phase) => (turns.High - phase).Apply(Op.Floor) >= turns.Low - phase;
        return new(Reaches(crest + 0.5).Select(tape.Constant(-1), ends.Low), Reaches(crest).Select(tape.Constant(1), ends.High));
    }

    private static Enclosure Mod(Interval a, Interval b)
    {
        var tape = a.Low.Tape;
        var whole = new Enclosure(b.Low.Min(tape.Constant(0)), b.High.Max(tape.Constant(0)));
        var ends = Hull(Corners(a.Ends, b.Ends, (x, y) => tape.Apply(Function.Mod, x, y)));

        // The remainder is linear while the whole part of the quotient stays the same.
        var quotients = Hull(Corners(a.Ends, b.Ends, (x, y) => (x - tape.Apply(Function.Mod, x, y)) / y));
        var isLinear = quotients.Width < 0.5 & (b.Low > 0 | b.High < 0) & a.Ends.Width < Size(b).Low;
        return Either(isLinear, ends, whole);
    }

    private static Enclosure Power(Interval a, Interval b)
    {
        var tape = a.Low.Tape;
        Wire Raise(Wire x, Wire y) => tape.Apply(Function.Power, x, y);
        if (a.Least >= 0 || (b.Ends.IsPoint && b.Low.Constant is { } n && !double.IsInteger(n)))
            return Hull(Corners(Clip(a, 0).Ends, b.Ends, Raise));

        // With one exponent, the power is monotone on each side of 0.
        Wire AtZero(double zero) =>
            (a.Low <= 0 & a.High >= 0).Select(Raise(tape.Constant(zero), b.Low), tape.Constant(double.NaN));
        Wire[] candidates = [Raise(a.Low, b.Low), Raise(a.High, b.Low), AtZero(0), AtZero(-0.0)];
        var single = Union(Array.ConvertAll(candidates, value => new Enclosure(value, value)));
        if (b.Ends.IsPoint) return single;
        var size = Hull(Corners(Clip(Size(a), 0).Ends, b.Ends, Raise));
        return Either(b.Low.Is(b.High), single, new((a.Low < 0).Select(-size.High, size.Low), size.High));
    }
}
