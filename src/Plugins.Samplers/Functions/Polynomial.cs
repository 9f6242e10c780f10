using System.Runtime.CompilerServices;
using PoissonPlatform.Plugins.Samplers.Lanes;

namespace PoissonPlatform.Plugins.Samplers.Functions;

/// <summary>
/// Polynomials whose coefficients, from the constant up, come in fours. Each four is independent of the sum so far.
/// </summary>
internal static class Polynomial
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double At(double x, ReadOnlySpan<double> c)
    {
        double x2 = x * x, x4 = x2 * x2, sum = 0;
        for (var i = c.Length - 4; i >= 0; i -= 4)
        {
            double high = Math.FusedMultiplyAdd(c[i + 3], x, c[i + 2]), low = Math.FusedMultiplyAdd(c[i + 1], x, c[i]);
            sum = Math.FusedMultiplyAdd(sum, x4, Math.FusedMultiplyAdd(high, x2, low));
        }

        return sum;
    }

    /// <summary>The same in each lane, bit for bit, for 12 or 24 coefficients.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T At<T>(T x, ReadOnlySpan<double> c) where T : unmanaged, ILanes<T>
    {
        T x2 = x * x, x4 = x2 * x2, sum;
        if (c.Length == 24)
        {
            sum = T.Fma(Cubic<T>(x, x2, c[20], c[21], c[22], c[23]), x4, Cubic<T>(x, x2, c[16], c[17], c[18], c[19]));
            sum = T.Fma(sum, x4, Cubic<T>(x, x2, c[12], c[13], c[14], c[15]));
            sum = T.Fma(sum, x4, Cubic<T>(x, x2, c[8], c[9], c[10], c[11]));
        }
        else
        {
            sum = Cubic<T>(x, x2, c[8], c[9], c[10], c[11]);
        }

        sum = T.Fma(sum, x4, Cubic<T>(x, x2, c[4], c[5], c[6], c[7]));
        return T.Fma(sum, x4, Cubic<T>(x, x2, c[0], c[1], c[2], c[3]));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Cubic<T>(T x, T x2, T c0, T c1, T c2, T c3) where T : unmanaged, ILanes<T> =>
        T.Fma(T.Fma(c3, x, c2), x2, T.Fma(c1, x, c0));
}
