using PoissonPlatform.Kernel.Phrasing;
using PoissonPlatform.Kernel.Statistics;

namespace PoissonPlatform.Studies.Experiments;

/// <summary>One output at one design point, as independent units: replications, or the means of antithetic pairs.</summary>
internal sealed class Sample
{
    public Sample(double[] units)
    {
        Units = units;
        Mean = units.AsSpan().ContainsAnyExcept(units[0]) ? units.Average() : units[0];
        Variance = units.Length < 2 ? 0 : units.Sum(unit => (unit - Mean) * (unit - Mean)) / (units.Length - 1);
        UnpairedVariance = Variance;
    }

    public double[] Units { get; }

    public double Mean { get; }

    public double Variance { get; }

    /// <summary>What a unit's variance would be if the two halves of a pair were independent.</summary>
    public double UnpairedVariance { get; private init; }

    public double StandardError => Math.Sqrt(Variance / Units.Length);

    public double Margin => Units.Length < 2 ? 0 : StudentT.Critical95(Units.Length - 1) * StandardError;

    public MeanEstimate Estimate => new(Mean, new(Mean - Margin, Mean + Margin));

    public static Sample OfPairs(double[] first, double[] second) => new([.. first.Zip(second, (a, b) => (a + b) / 2)])
    {
        UnpairedVariance = (new Sample(first).Variance + new Sample(second).Variance) / 4,
    };

    /// <summary>The difference, unit by unit, in which the shared chance cancels.</summary>
    public Sample Minus(Sample other, double scale = 1) => new([.. Units.Zip(other.Units, (a, b) => (a - b) * scale)]);
}

/// <summary>An estimate with its 95% interval.</summary>
/// <param name="Mean">The estimate.</param>
/// <param name="Ci95">Its interval, which is a point if nothing is random.</param>
public sealed record MeanEstimate(double Mean, Interval Ci95)
{
    internal bool IsExact => !(Ci95.Low < Ci95.High);

    internal bool ExcludesZero => Ci95.Low > 0 || Ci95.High < 0;

    internal string Words => IsExact ? Say.Number(Mean) : $"{Say.Number(Mean)} (95% interval {Say.Range(Ci95)})";

    internal string Cell => IsExact ? Say.Number(Mean) : $"{Say.Number(Mean)} ± {Say.Number((Ci95.High - Ci95.Low) / 2, 2)}";

    internal Interval? Whisker => IsExact ? null : Ci95;
}
