using System.Numerics;
using System.Runtime.CompilerServices;
using PoissonPlatform.Plugins.Samplers.Lanes;

namespace PoissonPlatform.Plugins.Samplers.Functions;

/// <summary>
/// The inverse of the standard normal distribution, in the form of Giles' erfinv: (2u - 1) f(t), where t = -log(4u(1 - u)).
/// The polynomials are mpmath.chebyfit of f, at 45 digits, on the ranges given.
/// </summary>
internal static class NormalQuantile
{
    /// <summary>The value of t at which the tails begin. They hold one draw in a thousand.</summary>
    public const double TailStart = 6.25;

    /// <summary>The last t, a little past that of u = 2^-53.</summary>
    private const double TailEnd = 36;

    /// <summary>f in powers of t - 3.125, for t from 0 to 6.25.</summary>
    private static ReadOnlySpan<double> Centre =>
    [
        2.338620710026593, 0.3396349587011389, -0.008532899177268757, -0.001047511569485382, 0.0002640820495474566,
        -1.9632852864329775e-05, -1.931065040514895e-06, 5.988894869140176e-07, -4.111172885960201e-08, -5.816180709117321e-09,
        1.4866469703719082e-09, -7.65695838611443e-11, -1.8352087508984784e-11, 3.720065404608353e-12, -1.148115059715793e-13,
        -5.6586046712459645e-14, 9.328729249848027e-15, -5.69675689717853e-17, -1.8408716141787847e-16, 2.2025414916964945e-17,
        1.626377065902945e-18, -4.949188055590375e-19, -1.5747038487797289e-21, 4.583048198098026e-21,
    ];

    /// <summary>f in powers of √t - 4.25, for t from 6.25 to 36.</summary>
    private static ReadOnlySpan<double> Tail =>
    [
        5.787277866012329, 1.4283249772636606, 0.001007980677914015, -0.000859691978135686, 0.0003000631855654598,
        -9.110328504556613e-05, 3.108459524292589e-05, -1.4421677011401165e-05, 8.212717690534018e-06, -4.541217541153274e-06,
        2.1074260505717623e-06, -7.286964087649346e-07, 1.319316137284318e-07, 3.623172770398064e-08, -4.2625813651472314e-08,
        1.8994134360526704e-08, -4.339180564764244e-09, -2.626677147719109e-10, 6.550737019986957e-10, -2.662560319956808e-10,
        4.75950856589956e-11, 3.961989952016054e-12, -5.683211233638272e-12, 2.304012685890961e-12, -4.587490593082434e-13,
        -5.751889324126889e-14, 4.952796904382352e-14, -7.186028484972466e-15,
    ];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Of(double u)
    {
        var t = Logarithm.Negated(4 * u * (1 - u));
        var f = t < TailStart
            ? Polynomial.At(t - TailStart / 2, Centre)
            : Polynomial.At(Math.Sqrt(Math.Min(t, TailEnd)) - 4.25, Tail);
        return (u + u - 1) * f;
    }

    /// <summary>Replaces each u by mean + sd Of(u), with the bits of the scalar form.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static unsafe void Of<T>(Span<double> values, double mean, double sd) where T : unmanaged, ILanes<T>
    {
        const int Chunk = 256;
        var logs = stackalloc double[Chunk];
        var whole = Vector.IsHardwareAccelerated ? values.Length & -T.Count : 0;
        fixed (double* all = values)
        {
            for (var first = 0; first < whole; first += Chunk)
            {
                var u = all + first;
                var length = Math.Min(Chunk, whole - first);
                for (nint i = 0; i < length; i += T.Count) T.Store(logs + i, 4 * T.Load(u + i) * (1 - T.Load(u + i)));
                Logarithm.Negated<T>(new Span<double>(logs, length));
                FromLogarithms<T>(u, logs, length, mean, sd);
            }
        }

        foreach (ref var value in values[whole..]) value = mean + sd * Of(value);
    }

    /// <summary>
    /// The quantile in each lane, given u and 1 - u, which floats cannot derive. It is NaN in the tails.
    /// These fits of f are shorter: to 1e-8 for floats, and to 1e-11 for doubles.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Central<T>(T u, T complement) where T : unmanaged, ILanes<T>
    {
        var y = Logarithm.Negated(4 * u * complement) - TailStart / 2;
        T y2 = y * y, y4 = y2 * y2, f;
        if (T.IsSingle)
        {
            f = Polynomial.Cubic(y, y2, -3.52175382e-08, -6.59423385e-09, 9.44238729e-10, 3.33404854e-12);
            f = T.Fma(f, y4, Polynomial.Cubic(y, y2, 0.00026414943, -1.96410688e-05, -1.96066127e-06, 6.02598174e-07));
            f = T.Fma(f, y4, Polynomial.Cubic(y, y2, 2.33862072, 0.339634958, -0.00853295542, -0.0010475048));
        }
        else
        {
            f = Polynomial.Cubic(y, y2, -2.1236402509465e-11, 3.4964325274379e-12, 1.0892135936446e-13, -4.5769346811493e-14);
            f = T.Fma(f, y4, Polynomial.Cubic(
                y, y2, -4.1203026081297e-08, -5.8258347692303e-09, 1.5079651926194e-09, -7.4547760066339e-11));
            f = T.Fma(f, y4, Polynomial.Cubic(
                y, y2, 0.00026408179038631, -1.9632883210793e-05, -1.930847314255e-06, 5.9891403544247e-07));
            f = T.Fma(f, y4, Polynomial.Cubic(y, y2, 2.3386207100175, 0.33963495870005, -0.008532899058322, -0.001047511555285));
        }

        return f * T.IfLess(y, TailStart / 2, u - complement, double.NaN);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static unsafe void FromLogarithms<T>(double* values, double* logs, nint length, double mean, double sd)
        where T : unmanaged, ILanes<T>
    {
        // A lane in a tail keeps its u for the second loop. A call inside the first would push its vectors out of registers.
        T centre = mean, scale = sd, greatest = 0;
        for (nint i = 0; i < length; i += T.Count)
        {
            T u = T.Load(values + i), t = T.Load(logs + i);
            var w = (u + u - 1) * Polynomial.At(t - TailStart / 2, Centre);
            T.Store(values + i, T.IfLess(t, TailStart, centre + scale * w, u));
            greatest = T.Max(greatest, t);
        }

        if (T.NotLess(greatest, TailStart) == 0) return;
        for (nint i = 0; i < length; i += T.Count)
        {
            for (var tails = T.NotLess(T.Load(logs + i), TailStart); tails != 0; tails &= tails - 1)
            {
                var value = values + i + BitOperations.TrailingZeroCount(tails);
                *value = mean + sd * Of(*value);
            }
        }
    }
}
