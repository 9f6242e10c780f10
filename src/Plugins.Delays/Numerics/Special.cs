using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace PoissonPlatform.Plugins.Delays;

/// <summary>Every call into MathNet. None is inlined, so a run that makes none never loads that assembly.</summary>
internal static class Special
{
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static double NormalCdf(double z) => SpecialFunctions.Erfc(-z / Math.Sqrt(2)) / 2;

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static double NormalQuantile(double level) => -Math.Sqrt(2) * SpecialFunctions.ErfcInv(2 * level);

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static double LogGamma(double x) => SpecialFunctions.GammaLn(x);

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static double LowerGamma(double shape, double x) => SpecialFunctions.GammaLowerRegularized(shape, x);

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static double UpperGamma(double shape, double x) => SpecialFunctions.GammaUpperRegularized(shape, x);

    /// <summary>ln n!, less Stirling's formula for it.</summary>
    public static double StirlingError(double n) => n < 30
        ? LogGamma(n + 1) - (n + 0.5) * Math.Log(n) + n - Math.Log(2 * Math.PI) / 2
        : (1.0 / 12 - (1.0 / 360 - (1.0 / 1260 - 1 / (1680 * n * n)) / (n * n)) / (n * n)) / n;
}
