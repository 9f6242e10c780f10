using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using PoissonPlatform.Plugins.Samplers.Functions;
using PoissonPlatform.Plugins.Samplers.Lanes;
using Power = PoissonPlatform.Plugins.Samplers.Functions.Exponential;

namespace PoissonPlatform.Plugins.Delays;

/// <summary>Functions for draws, on one number or on a span in place, with the same bits at any width.</summary>
internal static class Transforms
{
    /// <summary>The greatest size of an exponent.</summary>
    public const double MostExponent = Power.Most;

    /// <summary>No normal draw is more standard deviations than this from its mean.</summary>
    public const double MostDeviations = 8.5;

    public static double Normal(double uniform, double mean, double sd) => mean + sd * NormalQuantile.Of(uniform);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Normal(Span<double> uniforms, double mean, double sd)
    {
        if (Vector512.IsHardwareAccelerated) NormalQuantile.Of<Lanes512<double>>(uniforms, mean, sd);
        else NormalQuantile.Of<NativeLanes<double>>(uniforms, mean, sd);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Exp(double x, double scale) => scale * Power.Of(x);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Exp(Span<double> values, double scale)
    {
        if (Vector512.IsHardwareAccelerated) Power.Of<Lanes512<double>>(values, scale);
        else Power.Of<NativeLanes<double>>(values, scale);
    }

    /// <summary>Replaces each x by shift + x scale.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static unsafe void Linear(Span<double> values, double shift, double scale)
    {
        fixed (double* x = values)
        {
            nint i = 0;
            for (; i <= values.Length - Vector<double>.Count; i += Vector<double>.Count)
                (new Vector<double>(shift) + Vector.Load(x + i) * scale).Store(x + i);
            for (; i < values.Length; i++) x[i] = shift + x[i] * scale;
        }
    }
}
