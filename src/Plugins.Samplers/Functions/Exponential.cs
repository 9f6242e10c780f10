using System.Numerics;
using System.Runtime.CompilerServices;
using PoissonPlatform.Plugins.Samplers.Lanes;

namespace PoissonPlatform.Plugins.Samplers.Functions;

/// <summary>Our own exponential, so that no count depends on the machine's C library: e^x = 2^n e^(x - n log 2).</summary>
internal static class Exponential
{
    /// <summary>Between this and its negative, e^x is a normal number.</summary>
    public const double Most = 708;

    private const double Log2OfE = 1.4426950408889634;

    /// <summary>log 2 in two parts. The first has 32 bits, so its multiples are exact.</summary>
    private const double Log2High = 0.6931471803691238, Log2Low = 1.9082149292705877e-10;

    /// <summary>mpmath.chebyfit of e^x on [-0.35, 0.35].</summary>
    private static ReadOnlySpan<double> Reduced =>
    [
        1.0, 1.0, 0.500000000000002, 0.16666666666666682, 0.041666666666473465, 0.008333333333318475, 0.0013888888956173813,
        0.0001984126989301463, 2.4801481392218248e-05, 2.755723777338061e-06, 2.763413820537965e-07, 2.511118996532136e-08,
    ];

    /// <summary>e^x for x up to <see cref="Most"/>. Below the normal numbers it is 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Of(double x)
    {
        if (x < -Most) return 0;
        var n = Math.Round(x * Log2OfE);
        var power = BitConverter.Int64BitsToDouble(double.ConvertToIntegerNative<long>(n) + 1023 << 52);
        return power * Polynomial.At(x - n * Log2High - n * Log2Low, Reduced);
    }

    /// <summary>Replaces each x within <see cref="Most"/> of 0 by scale e^x, with the bits of the scalar form.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static unsafe void Of<T>(Span<double> values, double scale) where T : unmanaged, ILanes<T>
    {
        // Adding 3 × 2^51 rounds to a whole number, and leaves it in the low bits.
        const double Rounder = 3L << 51;
        var whole = Vector.IsHardwareAccelerated ? values.Length & -T.Count : 0;
        T factor = scale;
        fixed (double* all = values)
        {
            for (nint i = 0; i < whole; i += T.Count)
            {
                T x = T.Load(all + i), shifted = x * Log2OfE + Rounder, n = shifted - Rounder;
                var power = T.AddBits(shifted << 52, 1);
                T.Store(all + i, factor * (power * Polynomial.At(x - n * Log2High - n * Log2Low, Reduced)));
            }
        }

        foreach (ref var value in values[whole..]) value = scale * Of(value);
    }
}
