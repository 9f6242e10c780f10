using System.Runtime.CompilerServices;

namespace PoissonPlatform;

/// <summary>
/// Elementary functions without branches, so that one body serves numbers and vectors. Each reduces its argument (Cody and
/// Waite) and evaluates a polynomial that interpolates the function at Chebyshev points. Coefficients ascend.
/// </summary>
internal static class Elementary<T> where T : struct, IReal<T>
{
    /// <summary>Beyond this, <see cref="Sine"/> needs <see cref="AngleReduction"/>.</summary>
    public const double LargestAngle = 1L << 40;

    /// <summary>From this quotient on, <see cref="Mod"/> is not exact.</summary>
    public const double LargestQuotient = Two52;

    /// <summary>The double before 0.5. Adding 0.5 itself would round this number up to 1.</summary>
    public const double UnderHalf = 0.49999999999999994;

    /// <summary>Inlined into its caller, a body would use up the JIT's budget before its primitives were inlined.</summary>
    private const MethodImplOptions Whole = MethodImplOptions.NoInlining;

    private const int LargestMultipliedPower = 8, Bias = 1023;
    private const double Two52 = 1L << 52, Infinity = double.PositiveInfinity;

    /// <summary>Adding it rounds to a whole number, which then stands in the lowest bits.</summary>
    private const double Rounder = 1.5 * Two52;

    /// <summary>The first part of ln 2 has 42 bits, so its product with an exponent is exact.</summary>
    private const double Ln2High = 0.6931471805598903, Ln2Low = 5.497923018708371e-14;

    /// <summary>(e^r - 1 - r - r^2 / 2) / r^3, for r within ln(2) / 2.</summary>
    private static ReadOnlySpan<double> ExpTerms =>
    [
        0.1666666666666667, 0.04166666666666667, 0.00833333333332612, 0.0013888888888883737, 0.00019841269874873975,
        2.480158732558584e-05, 2.755725533255441e-06, 2.7557273594799413e-07, 2.510524515390137e-08, 2.0914707069612355e-09,
    ];

    /// <summary>(2 atanh(u / 2) - u - u^3 / 12) / u^5, in u^2.</summary>
    private static ReadOnlySpan<double> LnTerms =>
    [
        0.0125, 0.002232142857142919, 0.0004340277777667165, 8.877840984078517e-05, 1.8780023147605506e-05,
        4.06945944026102e-06, 8.931149551003423e-07, 2.2360188720467602e-07,
    ];

    /// <summary>(sin r - r) / r^3, in r^2, for r within pi / 4.</summary>
    private static ReadOnlySpan<double> SinTerms =>
    [
        -0.16666666666666666, 0.008333333333330943, -0.0001984126983674939, 2.755731609779019e-06, -2.505113085272846e-08,
        1.591805782353698e-10,
    ];

    /// <summary>(cos r - 1 + r^2 / 2) / r^4, in r^2.</summary>
    private static ReadOnlySpan<double> CosTerms =>
    [
        0.041666666666666664, -0.0013888888888887393, 2.4801587298759943e-05, -2.755731726875062e-07, 2.0876145647648735e-09,
        -1.1382587713671898e-11,
    ];

    [MethodImpl(Whole)]
    public static T Exp(T x)
    {
        var (rounded, high, low) = ReduceByLn2(T.Min(710, x), 0);
        var r = high + low;
        return T.IfLess(x, -746, 0, Scale(ExpMinusOne(r) + 1, rounded));
    }

    [MethodImpl(Whole)]
    public static T Tanh(T x)
    {
        var size = T.Abs(x);
        var (rounded, high, low) = ReduceByLn2(T.Min(40, size + size), 0);
        var (r, scale) = (high + low, T.ShiftLeft(rounded + Bias));
        var expm1 = T.Fma(ExpMinusOne(r), scale, scale - 1);
        return T.BitXor(expm1 / (expm1 + 2), T.BitAnd(x, -0.0));
    }

    [MethodImpl(Whole)]
    public static T Ln(T x)
    {
        // With u = f / (1 + f / 2), ln(1 + f) = 2 atanh(u / 2) and u = f - u f / 2.
        var (exponent, f) = Split(x);
        var half = f * 0.5;
        var u = f / (half + 1);
        var square = u * u;
        var rest = T.Fma(square, T.Fma(square, Polynomial(square, LnTerms), 1.0 / 12), -half);
        return AtEnds(x, T.Fma(exponent, Ln2High, f + T.Fma(u, rest, exponent * Ln2Low)));
    }

    public static T Log10(T x)
    {
        const double High = 0.4342944819032518, Low = 1.098319650216765e-17;
        var ln = LongLn(x);
        return AtEnds(x, T.Fma(ln.High, High, T.Fma(ln.High, Low, ln.Low * High)));
    }

    /// <summary>x^n as a root or a product, if n is 0.5 or a small whole number.</summary>
    public static T? SimplePower(T x, double? n) => n == 0.5 ? T.Sqrt(x)
        : n is >= 1 and <= LargestMultipliedPower && double.IsInteger(n.Value) ? Multiplied(x, (int)n) : null;

    /// <summary>An exponent gives the same power whether or not it is known before the run.</summary>
    public static T Power(T x, T y)
    {
        if (y.Known is { } known) return SimplePower(x, known) ?? GeneralPower(x, y);
        var power = T.IfEqual(y, 0.5, T.Sqrt(x), GeneralPower(x, y));
        for (var n = 1; n <= LargestMultipliedPower; n++) power = T.IfEqual(y, n, Multiplied(x, n), power);
        return power;
    }

    /// <summary>The sine of x plus some quarter turns.</summary>
    [MethodImpl(Whole)]
    public static T Sine(T x, int quarters)
    {
        var rounded = T.Fma(x, 2 / Math.PI, Rounder);
        var k = rounded - Rounder;
        var r = T.Fma(k, -1.0828566739219139e-32, T.Fma(k, -6.123233995736765e-17, T.Fma(k, -Math.PI / 2, x)));
        var square = r * r;

        // Adding 0 keeps the sign of sin(-0).
        var sin = T.Fma(r, T.Fma(square, Polynomial(square, SinTerms), 0), r);
        var cos = T.Fma(square, T.Fma(square, Polynomial(square, CosTerms), -0.5), 1);
        var quadrant = rounded + quarters;
        var size = T.IfEqual(T.BitAnd(quadrant, Two52 + 1), Two52, sin, cos);
        return T.IfEqual(T.BitAnd(quadrant, Two52 + 2), Two52, size, -size);
    }

    /// <summary>The remainder, with the sign of the divisor. The rounded quotient may be one too large.</summary>
    public static T Mod(T x, T divisor)
    {
        var rest = T.Fma(T.Floor(x / divisor), -divisor, x);
        return T.IfLess(T.BitXor(rest, T.BitAnd(divisor, -0.0)), 0, rest + divisor, rest);
    }

    /// <summary>Halves go away from zero.</summary>
    public static T Round(T x)
    {
        var size = T.Floor(T.Abs(x) + UnderHalf);
        return T.IfLess(x, 0, 0.0 - size, size);
    }

    private static T Multiplied(T x, int n) => n == 1 ? x : n % 2 == 1 ? Multiplied(x, n - 1) * x : Multiplied(x * x, n / 2);

    // The error before the last rounding is a few hundredths of a unit, so a power that a double can hold is exact.
    [MethodImpl(Whole)]
    private static T GeneralPower(T x, T y)
    {
        var size = T.Abs(x);
        var ln = LongLn(size);
        var product = y * AtEnds(size, ln.High);
        var (rounded, r, low) = ReduceByLn2(product, T.Fma(y, ln.Low, T.Fma(y, ln.High, -product)));
        var (line, halfR, curve) = (r + 1, r * 0.5, r * r * r * Polynomial(r, ExpTerms));
        var near = T.Fma(r, halfR, line);
        var tail = T.Fma(T.Fma(low * 0.5, low, low), near + curve, T.Fma(r, halfR, line - near) + (1.0 - line + r)) + curve;
        var power = T.IfLess(product, -746, 0, T.IfLess(710, product, Infinity, Scale(near + tail, rounded)));
        power = T.IfEqual(y, 0, 1, T.IfEqual(size, 1, 1, power));

        var half = y * 0.5;
        var ifWhole = T.IfEqual(T.Floor(half), half, power, T.BitXor(power, T.BitAnd(x, -0.0)));
        return T.IfEqual(T.Floor(y), y, ifWhole, T.IfLess(x, 0, T.IfEqual(size, Infinity, power, double.NaN), power));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T ExpMinusOne(T r) => T.Fma(r * r, T.Fma(r, Polynomial(r, ExpTerms), 0.5), r);

    /// <summary>Writes x + extra as k ln 2 + high + low, and gives k added to <see cref="Rounder"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (T Rounded, T High, T Low) ReduceByLn2(T x, T extra)
    {
        var rounded = T.Fma(x, 1.4426950408889634, Rounder);
        var k = rounded - Rounder;
        return (rounded, T.Fma(k, -Ln2High, x), T.Fma(k, -Ln2Low, extra));
    }

    /// <summary>x times 2^k, in two halves so that neither factor overflows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Scale(T x, T rounded)
    {
        var first = T.Fma(rounded, 0.5, Rounder / 2 + Bias);
        return x * T.ShiftLeft(first) * T.ShiftLeft(rounded - first + (Rounder + 2 * Bias));
    }

    /// <summary>Writes a positive x as 2^exponent (1 + f), with 1 + f within a factor of sqrt(2) of 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (T Exponent, T Fraction) Split(T x)
    {
        const double LeastNormal = 2.2250738585072014e-308, MantissaMask = LeastNormal - double.Epsilon;
        const double Root2 = 1.4142135623730951;
        var normal = T.IfLess(x, LeastNormal, x * Two52, x);
        var mantissa = T.BitXor(T.BitAnd(normal, MantissaMask), 1);
        var exponent = T.BitXor(T.ShiftRight(normal), Two52) - T.IfLess(x, LeastNormal, Two52 + Bias + 52, Two52 + Bias);
        return (T.IfLess(Root2, mantissa, exponent + 1, exponent), T.IfLess(Root2, mantissa, mantissa * 0.5, mantissa) - 1);
    }

    /// <summary>The logarithm to about 65 bits, as a sum of two doubles.</summary>
    [MethodImpl(Whole)]
    private static (T High, T Low) LongLn(T x)
    {
        const double Twelfth = 1.0 / 12, TwelfthLow = 4.625929269271485e-18;
        var (exponent, f) = Split(x);
        var inverse = 1.0 / T.Fma(f, 0.5, 1);
        var u = f * inverse;
        var uLow = T.Fma(u, f * -0.5, f - u) * inverse;
        var square = u * u;
        var cube = square * u;
        var cubeLow = T.Fma(T.Fma(u, u, -square), u, T.Fma(square, u, -cube));
        var high = T.Fma(cube, Twelfth, u);
        var low = T.Fma(cubeLow, Twelfth, T.Fma(cube, Twelfth, u - high));
        low = T.Fma(uLow, T.Fma(square, T.Fma(square, 1.0 / 16, 0.25), 1), low);
        var whole = exponent * Ln2High;
        var sum = whole + high;
        low = T.Fma(exponent, Ln2Low, low + (whole - sum + high));
        low = T.Fma(cube, T.Fma(square, Polynomial(square, LnTerms), TwelfthLow), low);
        var total = sum + low;
        return (total, sum - total + low);
    }

    /// <summary>A logarithm, with its values for 0, infinity, NaN and negative numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T AtEnds(T x, T logarithm) =>
        T.IfLess(0, x, T.IfEqual(x, Infinity, x, logarithm), T.IfEqual(x, 0, -Infinity, double.NaN));

    /// <summary>Horner's rule on pairs of terms, which halves the chain of dependent operations. It takes 6, 8 or 10.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Polynomial(T x, ReadOnlySpan<double> c)
    {
        var (square, sum) = (x * x, T.Fma(x, c[^1], c[^2]));
        if (c.Length > 8) sum = T.Fma(sum, square, T.Fma(x, c[7], c[6]));
        if (c.Length > 6) sum = T.Fma(sum, square, T.Fma(x, c[5], c[4]));
        return T.Fma(T.Fma(sum, square, T.Fma(x, c[3], c[2])), square, T.Fma(x, c[1], c[0]));
    }
}
