namespace PoissonPlatform.Kernel.Expressions;

/// <summary>The functions of the language that have no memory, in terms of the tape's primitives.</summary>
internal static class MathFunctions
{
    private const int LargestMultipliedPower = 8;

    /// <summary>The function of these arguments, or null if it is one that must be lowered first.</summary>
    public static Wire? Apply(Function function, Wire[] x)
    {
        var (a, b, tape) = (x[0], x[^1], x[0].Tape);
        return function switch
        {
            Function.Add => x.Aggregate((sum, term) => sum + term),
            Function.Multiply => x.Aggregate((product, factor) => product * factor),
            Function.Subtract => a - b,
            Function.Divide => a / b,
            Function.Power => Power(a, b),
            Function.Negate => -a,
            Function.Less => a < b,
            Function.LessOrEqual => a <= b,
            Function.Greater => a > b,
            Function.GreaterOrEqual => a >= b,
            Function.Equal => a.Is(b),
            Function.NotEqual => !a.Is(b),
            Function.And => x.Aggregate(tape.Constant(1), (all, next) => all & next),
            Function.Or => x.Aggregate(tape.Constant(0), (any, next) => any | next),
            Function.Not => !a,
            Function.Min => x.Aggregate((least, next) => Extreme(Op.Min, least.Number, next.Number)),
            Function.Max => x.Aggregate((most, next) => Extreme(Op.Max, most.Number, next.Number)),
            Function.Abs => a.Apply(Op.Abs),
            Function.Sqrt => a.Apply(Op.Sqrt),
            Function.Floor => a.Apply(Op.Floor),
            Function.Ceil => tape.Constant(0) - (-a).Apply(Op.Floor),
            _ => Library(function) is { } call ? tape.Apply(call, x) : null,
        };
    }

    private static OpaqueFunction? Library(Function function) => function switch
    {
        Function.Exp => x => Math.Exp(x[0]),
        Function.Ln => x => Math.Log(x[0]),
        Function.Log10 => x => Math.Log10(x[0]),
        Function.Sin => x => Math.Sin(x[0]),
        Function.Cos => x => Math.Cos(x[0]),
        Function.Tan => x => Math.Tan(x[0]),
        Function.Asin => x => Math.Asin(x[0]),
        Function.Acos => x => Math.Acos(x[0]),
        Function.Atan => x => Math.Atan(x[0]),
        Function.Sinh => x => Math.Sinh(x[0]),
        Function.Cosh => x => Math.Cosh(x[0]),
        Function.Tanh => x => Math.Tanh(x[0]),
        Function.Asinh => x => Math.Asinh(x[0]),
        Function.Acosh => x => Math.Acosh(x[0]),
        Function.Atanh => x => Math.Atanh(x[0]),
        Function.Atan2 => x => Math.Atan2(x[0], x[1]),
        Function.Round => x => Math.Round(x[0], MidpointRounding.AwayFromZero) + 0,
        Function.Mod => x => Mod(x[0], x[1]),
        Function.Factorial => x => Factorial(x[0]),
        _ => null,
    };

    // The primitive gives its second operand for a NaN, and a NaN must not be hidden.
    private static Wire Extreme(Op op, Wire a, Wire b) =>
        b.Constant is { } known && !double.IsNaN(known) ? a.Tape.Apply(op, b, a) : a.Is(a).Select(a.Tape.Apply(op, a, b), a);

    private static Wire Power(Wire x, Wire exponent) => exponent.Constant switch
    {
        0.5 => x.Apply(Op.Sqrt),
        >= 1 and <= LargestMultipliedPower and var n when n == Math.Floor(n) && x.Constant is null => Multiplied(x, (int)n),
        _ => x.Tape.Apply(static x => Math.Pow(x[0], x[1]), x, exponent),
    };

    private static Wire Multiplied(Wire x, int n) =>
        n == 1 ? x : n % 2 == 1 ? Multiplied(x, n - 1) * x : Multiplied(x * x, n / 2);

    private static double Mod(double x, double divisor)
    {
        var rest = x % divisor;
        return rest == 0 ? 0 : rest < 0 != divisor < 0 ? rest + divisor : rest;
    }

    private static double Factorial(double n)
    {
        if (!(n >= 0) || n != Math.Floor(n)) return double.NaN;
        double product = 1;
        for (double k = 2; k <= n && double.IsFinite(product); k++) product *= k;
        return product;
    }
}
