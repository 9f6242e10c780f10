using System.Runtime.CompilerServices;

namespace PoissonPlatform.Plugins.Samplers.Functions;

/// <summary>Polynomials whose coefficients, from the constant up, come in fours. Each four is independent of the sum so far.</summary>
internal static class Polynomial
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double At(double x, ReadOnlySpan<double> c)
    {
        double x2 = x * x, x4 = x2 * x2, sum = 0;
        for (var i = c.Length - 4; i >= 0; i -= 4) sum = sum * x4 + (c[i] + c[i + 1] * x + (c[i + 2] + c[i + 3] * x) * x2);
        return sum;
    }
}
