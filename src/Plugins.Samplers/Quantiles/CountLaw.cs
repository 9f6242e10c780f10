using System.Runtime.CompilerServices;
using PoissonPlatform.Plugins.Samplers.Functions;

namespace PoissonPlatform.Plugins.Samplers.Quantiles;

/// <summary>
/// A binomial distribution with p at most 1/2. With infinite trials p is 0, and each formula becomes Poisson's.
/// </summary>
internal readonly struct CountLaw(double mean, double trials)
{
    public double Mean { get; } = mean;

    public double Trials { get; } = trials;

    public double P { get; } = mean / trials;

    public double Q => 1 - P;

    /// <summary>q to the power of the trials. Dividing by q - 1, not by -p, cancels the rounding of q.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ProbabilityOfZero() => Exponential.Of(Q == 1 ? -Mean : Mean / (Q - 1) * Logarithm.Negated(Q));

    /// <summary>P(k + 1) / P(k).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Ratio(double k) => k < Trials ? (Mean - k * P) / (Q * (k + 1)) : 0;

    /// <summary>P(k), in Loader's saddle-point form, in which no large terms cancel.</summary>
    public double Probability(double k)
    {
        if (k == 0) return ProbabilityOfZero();
        if (k == Trials) return Exponential.Of(-Trials * Logarithm.Negated(P));

        var exponent = -SaddlePoint.StirlingError(k) - SaddlePoint.Deviance(k, k - Mean);
        if (P > 0)
        {
            var failures = Trials - k;
            exponent += SaddlePoint.StirlingError(Trials) - SaddlePoint.StirlingError(failures);
            exponent -= SaddlePoint.Deviance(failures, Mean - k);
        }

        return Exponential.Of(exponent) / Math.Sqrt(Math.Tau * k * (1 - k / Trials));
    }
}
