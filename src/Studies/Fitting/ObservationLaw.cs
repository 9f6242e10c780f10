using MathNet.Numerics;
using PoissonPlatform.Studies.Experiments;

namespace PoissonPlatform.Studies.Fitting;

/// <summary>How one series' observations scatter about the model's value.</summary>
/// <param name="Kind">The distribution.</param>
/// <param name="Spread">The normal's standard deviation, or the negative binomial's size.</param>
/// <param name="IsKnown">Whether the spread is given, and so is not estimated.</param>
internal readonly record struct ObservationLaw(Scatter Kind, double Spread, bool IsKnown)
{
    /// <summary>A count's mean below this is taken for 0.</summary>
    public const double LeastMean = 1e-12;

    /// <summary>The sizes that are tried. At the upper end a negative binomial count is as good as Poisson.</summary>
    public static Interval Sizes => new(0.05, 1e4);

    public string SpreadName => Kind == Scatter.Normal ? "sd" : "size";

    public double Variance(double mean) => Kind switch
    {
        Scatter.Normal => Spread * Spread,
        Scatter.Poisson => Math.Max(mean, LeastMean),
        _ => Math.Max(mean, LeastMean) * (1 + Math.Max(mean, 0) / Spread),
    };

    public double LogDensity(double value, double mean) => Constant(value) + Kernel(value, mean);

    /// <summary>The part of the log density that the mean does not touch.</summary>
    public double Constant(double value) => Kind switch
    {
        Scatter.Normal => -Math.Log(Spread) - Constants.LogSqrt2Pi,
        Scatter.Poisson => -SpecialFunctions.GammaLn(value + 1),
        _ => SpecialFunctions.GammaLn(value + Spread) - SpecialFunctions.GammaLn(Spread) - SpecialFunctions.GammaLn(value + 1),
    };

    /// <summary>The rest of it.</summary>
    public double Kernel(double value, double mean) =>
        !double.IsFinite(mean) ? double.NegativeInfinity
        : Kind == Scatter.Normal ? -Math.Pow((value - mean) / Spread, 2) / 2
        : mean <= 0 ? value == 0 ? 0 : double.NegativeInfinity
        : Kind == Scatter.Poisson ? value * Math.Log(mean) - mean
        : value * Math.Log(mean / (mean + Spread)) - Spread * Math.Log(1 + mean / Spread);

    /// <summary>The deviance residual. The least sum of their squares is the greatest likelihood.</summary>
    public double Residual(double value, double mean) => Kind == Scatter.Normal ? (value - mean) / Spread
        : double.CopySign(
            Math.Sqrt(2 * Math.Max(0, Kernel(value, value) - Kernel(value, Math.Max(mean, LeastMean)))), value - mean);

    /// <summary>An observation of a value, with <paramref name="scale"/> times the law's variance.</summary>
    public double Blur(double mean, double scale, StudyRandom random) =>
        Kind == Scatter.Normal ? mean + Math.Sqrt(scale) * Spread * random.Normal()
        : !(mean > 0) ? 0
        : scale < 1e-6 || !(mean / scale < 1e12) ? mean
        : scale * random.Poisson(mean / scale * (Kind == Scatter.Poisson ? 1 : random.Gamma(Spread / scale) / (Spread / scale)));
}
