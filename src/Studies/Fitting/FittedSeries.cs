using MathNet.Numerics.Distributions;
using PoissonPlatform.Kernel.Phrasing;

namespace PoissonPlatform.Studies.Fitting;

/// <summary>
/// What the fitted model says of one datum: its value's mean and variance, and where 95% of observations would lie.
/// </summary>
internal sealed record Forecast(double Mean, double Variance, Interval? Band);

/// <summary>One observation beside the fitted model.</summary>
/// <param name="Time">The model's time.</param>
/// <param name="Observed">The datum.</param>
/// <param name="Expected">The fitted curve, or the filter's forecast from the data before it.</param>
/// <param name="Band95">Where 95% of such observations would lie.</param>
public sealed record FittedPoint(double Time, double Observed, double Expected, Interval? Band95);

/// <summary>
/// Whether counts scatter as independent Poisson counts would, the check that Gustafsson (2000, section 2.7) advises.
/// </summary>
/// <param name="Index">Pearson's chi-square over its degrees of freedom, which is about 1 if they do.</param>
/// <param name="Ci95">Its interval.</param>
/// <param name="PValue">Two-sided, against 1.</param>
/// <param name="SerialCorrelation">The correlation of each residual with the next.</param>
/// <param name="SerialPValue">Two-sided, against independence.</param>
public sealed record Dispersion(double Index, Interval Ci95, double PValue, double SerialCorrelation, double SerialPValue)
{
    /// <summary>From standardised residuals in order of time. Null if there are too few.</summary>
    internal static Dispersion? Of(double[] residuals, double unknowns)
    {
        var (n, freedom, sum) = (residuals.Length, residuals.Length - unknowns, residuals.Sum(r => r * r));
        if (freedom < 2 || !double.IsFinite(sum)) return null;
        var below = ChiSquared.CDF(freedom, sum);
        var serial = sum > 0 ? residuals.Skip(1).Zip(residuals, (a, b) => a * b).Sum() / sum : 0;
        return new(sum / freedom, new(sum / ChiSquared.InvCDF(freedom, 0.975), sum / ChiSquared.InvCDF(freedom, 0.025)),
            2 * Math.Min(below, 1 - below), serial, 2 * Normal.CDF(0, 1, -Math.Abs(serial + 1.0 / n) * Math.Sqrt(n)));
    }

    internal string Words(string name, Scatter noise) =>
        $"The counts of {name} "
        + (PValue >= 0.05 ? "are dispersed as Poisson counts could be"
            : $"are {(Index > 1 ? "more" : "less")} dispersed than Poisson counts")
        + $": their variance about the model is {Say.Number(Index, 3)} times the Poisson one "
        + $"(95% interval {Say.Number(Ci95.Low, 2)} to {Say.Number(Ci95.High, 2)})."
        + (PValue < 0.05 && Index > 1 && noise == Scatter.Poisson
            ? " Try --noise negative-binomial, or look for what the model lacks." : "")
        + (SerialPValue < 0.05 ? " They are not independent: each residual's correlation with the next is "
        + $"{Say.Number(SerialCorrelation, 2)}." : "");
}

/// <summary>One column of the data beside the fitted model.</summary>
/// <param name="Name">The column.</param>
/// <param name="PerPeriod">Whether it holds counts per period.</param>
/// <param name="Noise">Its noise.</param>
/// <param name="Points">Its observations.</param>
public sealed record FittedSeries(string Name, bool PerPeriod, Scatter Noise, ImmutableArray<FittedPoint> Points) : INamed
{
    /// <summary>The standard deviation of normal noise.</summary>
    public double? Sd { get; init; }

    /// <summary>The size of negative binomial noise.</summary>
    public double? Size { get; init; }

    /// <summary>The check against Poisson counts, if it holds counts.</summary>
    public Dispersion? Dispersion { get; init; }

    // The chi-square law fails for means below about 1, so those counts are left out of the check.
    internal static ImmutableArray<FittedSeries> All(Evidence evidence, ObservationLaw[] laws,
        Forecast[] forecasts, int unknowns) =>
    [
        .. from series in Enumerable.Range(0, laws.Length)
           let own = evidence.Of(series).Select(i => (Datum: evidence.Data[i], Forecast: forecasts[i])).ToList()
           let residuals = own.Where(p => p.Forecast.Mean >= 1)
               .Select(p => (p.Datum.Value - p.Forecast.Mean) / Math.Sqrt(p.Forecast.Mean + p.Forecast.Variance))
           let law = laws[series]
           select new FittedSeries(evidence.Measures[series].Name, evidence.Measures[series].IsPerPeriod, law.Kind,
               [.. own.Select(p => new FittedPoint(p.Datum.Time, p.Datum.Value, p.Forecast.Mean, p.Forecast.Band))])
           {
               Sd = law.Kind == Scatter.Normal ? law.Spread : null,
               Size = law.Kind == Scatter.NegativeBinomial ? law.Spread : null,
               Dispersion = evidence.AreCounts(series)
                   ? Dispersion.Of([.. residuals], unknowns * own.Count / (double)forecasts.Length) : null,
           },
    ];
}
