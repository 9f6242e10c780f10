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
        for (var i = c.Length - 4; i >= 0; i -= 4) sum = sum * x4 + (c[i] + c[i + 1] * x + (c[i + 2] + c[i + 3] * x) * x2);
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Cubic<T>(T x, T x2, T c0, T c1, T c2, T c3) where T : unmanaged, ILanes<T> =>
        T.Fma(T.Fma(c3, x, c2), x2, T.Fma(c1, x, c0));
}
