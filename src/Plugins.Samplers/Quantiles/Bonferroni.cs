using System.Runtime.CompilerServices;

namespace PoissonPlatform.Plugins.Samplers.Quantiles;

/// <summary>
/// Bonferroni's bounds, which hold whatever the trials: P(0) lies between 1 - mean and 1 - mean + mean² / 2, and
/// P(2 or more) is at most mean² / 2. They prove most counts at a small mean, with no exponential.
/// </summary>
internal static class Bonferroni
{
    /// <summary>Leaves a margin far wider than the rounding, here or in the search.</summary>
    public const double NearlyOne = 1 - 1e-12;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsZero(double u, double mean) => u + mean < 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsOne(double u, double mean) => double.MaxNative(u, 2 - (u + mean)) < NearlyOne - 0.5 * mean * mean;
}
