namespace PoissonPlatform;

/// <summary>Applies the language's operators and functions to numbers, with the same results as a run.</summary>
public static class Evaluator
{
    /// <summary>Whether a call has no memory and a valid number of arguments, so that its arguments decide its value.</summary>
    public static bool IsPure(Function function, int arguments) =>
        function is >= Function.Add and <= Function.Factorial
        && arguments >= Signature.Of(function).Least && arguments <= Signature.Of(function).Most;

    /// <summary>The value of a call.</summary>
    /// <exception cref="ArgumentException">The call is not <see cref="IsPure"/>.</exception>
    public static double Apply(Function function, params IReadOnlyList<double> arguments) => IsPure(function, arguments.Count)
        ? Operators<Real>.Apply(function, [.. arguments.Select(argument => new Real(argument))]).Value
        : throw new ArgumentException($"{function} of {arguments.Count} numbers has no value of its own.", nameof(function));

    /// <summary>A function that is no primitive. Those from <see cref="Math"/> may round differently on each machine.</summary>
    internal static double Call(double a, double b, Function function) => function switch
    {
        Function.Power => Elementary<Real>.Power(a, b).Value,
        Function.Exp => Elementary<Real>.Exp(a).Value,
        Function.Ln => Elementary<Real>.Ln(a).Value,
        Function.Log10 => Elementary<Real>.Log10(a).Value,
        Function.Sin => Sine(a, 0),
        Function.Cos => Sine(a, 1),
        Function.Tanh => Elementary<Real>.Tanh(a).Value,
        Function.Round => Elementary<Real>.Round(a).Value,
        Function.Mod => Mod(a, b),
        Function.Tan => Math.Tan(a),
        Function.Asin => Math.Asin(a),
        Function.Acos => Math.Acos(a),
        Function.Atan => Math.Atan(a),
        Function.Sinh => Math.Sinh(a),
        Function.Cosh => Math.Cosh(a),
        Function.Asinh => Math.Asinh(a),
        Function.Acosh => Math.Acosh(a),
        Function.Atanh => Math.Atanh(a),
        Function.Atan2 => Math.Atan2(a, b),
        _ => Factorial(a),
    };

    private static double Sine(double x, int quarters) => Math.Abs(x) > Elementary<Real>.LargestAngle && double.IsFinite(x)
        ? AngleReduction.Sine(x, quarters)
        : Elementary<Real>.Sine(x, quarters).Value;

    private static double Mod(double x, double divisor)
    {
        if (Math.Abs(x / divisor) < Elementary<Real>.LargestQuotient && double.IsFinite(divisor))
            return Elementary<Real>.Mod(x, divisor).Value;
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
