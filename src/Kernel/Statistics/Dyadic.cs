using System.Numerics;

namespace PoissonPlatform.Kernel.Statistics;

/// <summary>The exact number <c>Digits * 2^Exponent</c>. Statistics are finished in these, so nothing cancels.</summary>
internal readonly record struct Dyadic(BigInteger Digits, int Exponent)
{
    public static implicit operator Dyadic(long whole) => new(whole, 0);

    public static Dyadic operator *(Dyadic a, Dyadic b) => new(a.Digits * b.Digits, a.Exponent + b.Exponent);

    public static Dyadic operator -(Dyadic a, Dyadic b) => a + b with { Digits = -b.Digits };

    public static Dyadic operator +(Dyadic a, Dyadic b)
    {
        if (a.Digits.IsZero) return b;
        if (b.Digits.IsZero) return a;
        var exponent = Math.Min(a.Exponent, b.Exponent);
        return new((a.Digits << (a.Exponent - exponent)) + (b.Digits << (b.Exponent - exponent)), exponent);
    }

    /// <summary>The double nearest to <c>a / b</c>, for a positive <paramref name="b"/>.</summary>
    public static double Ratio(Dyadic a, Dyadic b)
    {
        var (digits, exponent) = Divide(a, b);
        return Math.ScaleB(digits, exponent);
    }

    /// <summary>The square root of <c>a / b</c>, even where the ratio itself would overflow.</summary>
    public static double RootOfRatio(Dyadic a, Dyadic b)
    {
        var (digits, exponent) = Divide(a, b);
        return Math.ScaleB(Math.Sqrt(Math.ScaleB(digits, exponent & 1)), exponent >> 1);
    }

    // A quotient of 61 or 62 bits whose last bit marks a remainder rounds as the true quotient does.
    private static (double Digits, int Exponent) Divide(Dyadic a, Dyadic b)
    {
        if (a.Digits.IsZero) return (0, 0);
        var size = BigInteger.Abs(a.Digits);
        var shift = 61 - (int)(size.GetBitLength() - b.Digits.GetBitLength());
        var (quotient, rest) = BigInteger.DivRem(size << Math.Max(shift, 0), b.Digits << Math.Max(-shift, 0));
        return (a.Digits.Sign * ((long)quotient | (rest.IsZero ? 0L : 1L)), a.Exponent - b.Exponent - shift);
    }
}
