namespace PoissonPlatform;

/// <summary>The meaning of each operator and function that has no memory.</summary>
internal static class Operators<T> where T : struct, IReal<T>
{
    public static T Apply(Function function, T[] x)
    {
        var (a, b) = (x[0], x[^1]);
        return function switch
        {
            Function.Add => x.Aggregate((sum, term) => sum + term),
            Function.Multiply => x.Aggregate((product, factor) => product * factor),
            Function.Subtract => a - b,
            Function.Divide => a / b,
            Function.Power => Power(a, b),
            Function.Negate => -a,
            Function.Less => T.Less(a, b),
            Function.LessOrEqual => T.LessOrEqual(a, b),
            Function.Greater => T.Less(b, a),
            Function.GreaterOrEqual => T.LessOrEqual(b, a),
            Function.Equal => T.Equal(a, b),
            Function.NotEqual => T.Not(T.Equal(a, b)),
            Function.And => x.Aggregate((T)1.0, T.And),
            Function.Or => x.Aggregate((T)0.0, T.Or),
            Function.Not => T.Not(a),
            Function.If => T.Select(a, x[1], b),
            Function.Min => x.Aggregate((least, next) => Extreme(T.Min, least, next)),
            Function.Max => x.Aggregate((most, next) => Extreme(T.Max, most, next)),
            Function.Abs => T.Abs(a),
            Function.Sqrt => T.Sqrt(a),
            Function.Floor => T.Floor(a),
            Function.Ceil => 0.0 - T.Floor(-a),
            _ => T.Call(function, a, b),
        };
    }

    // The primitive gives its second operand for a NaN, and a NaN must not be hidden.
    private static T Extreme(Func<T, T, T> pick, T a, T b) =>
        b.Known is { } known && !double.IsNaN(known) ? pick(b, a) : T.IfEqual(a, a, pick(a, b), a);

    // A power that is a product or a root is recorded as one, so that it can be seen to be a polynomial.
    private static T Power(T x, T exponent) =>
        Elementary<T>.SimplePower(x, exponent.Known) ?? T.Call(Function.Power, x, exponent);
}
