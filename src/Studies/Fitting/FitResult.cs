using PoissonPlatform.Charts;
using PoissonPlatform.Kernel.Phrasing;

namespace PoissonPlatform.Studies.Fitting;

/// <summary>One unknown.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Estimate">The least-squares value, or the posterior median.</param>
/// <param name="Ci95">The bootstrap's interval, or the central credible one.</param>
/// <param name="Bounds">The range that was searched, which is also the prior's.</param>
public sealed record FittedParameter(string Name, double Estimate, Interval? Ci95, Interval Bounds) : INamed
{
    /// <summary>How well the chains know it.</summary>
    public Mixing? Mixing { get; init; }

    /// <summary>Its values along each chain, or the bootstrap's estimates as one chain.</summary>
    public ImmutableArray<ImmutableArray<double>> Draws { get; init; } = [];
}

/// <summary>What the intervals of least squares rest on.</summary>
/// <param name="DataSets">The simulated data sets.</param>
/// <param name="Method">The stochastic model's method, or null if they were the curve and noise alone.</param>
/// <param name="DiedOut">The replications that were drawn again because they died out.</param>
public sealed record BootstrapFacts(int DataSets, string? Method, int DiedOut);

/// <summary>The diagnostics of particle MCMC.</summary>
/// <param name="Count">The chains.</param>
/// <param name="Steps">The steps that each kept, after the warm-up.</param>
/// <param name="Acceptance">The share of proposals that were taken.</param>
/// <param name="Particles">The particles in each filter.</param>
/// <param name="LogLikelihoodSd">The noise of one filter at the estimate. About 1 is best.</param>
/// <param name="LogLikelihoodError">The standard error of the reported log likelihood.</param>
/// <param name="LeastEffectiveShare">The least share of the particles that counted, at any time.</param>
/// <param name="LeastEffectiveTime">That time.</param>
public sealed record ChainFacts(
    int Count, int Steps, double Acceptance, int Particles, double LogLikelihoodSd, double LogLikelihoodError,
        double LeastEffectiveShare,
    double LeastEffectiveTime);

/// <summary>The result of <c>fit</c>.</summary>
/// <param name="By">The way that it was fitted.</param>
/// <param name="Method">The method of the fitted model.</param>
/// <param name="Converged">Whether the search came to rest, or the chains agree and are long enough.</param>
public sealed record FitResult(Estimator By, string Method, bool Converged) : StudyResult
{
    private const int MostPanels = 6;
    private const int MostTracePoints = 400;
    private const int Bins = 20;

    /// <summary>The unknowns.</summary>
    public ImmutableArray<FittedParameter> Parameters { get; init; } = [];

    /// <summary>The log likelihood at the estimate.</summary>
    public double LogLikelihood { get; init; }

    /// <summary>The plain sum of squared residuals of the curve.</summary>
    public double? SumOfSquares { get; init; }

    /// <summary>The bootstrap, if there was one.</summary>
    public BootstrapFacts? Bootstrap { get; init; }

    /// <summary>The chains, if there were any.</summary>
    public ChainFacts? Chains { get; init; }

    /// <summary>The data beside the model.</summary>
    public ImmutableArray<FittedSeries> Series { get; init; } = [];

    internal string Reading { get; init; } = "";

    private protected override IEnumerable<string> Answer()
    {
        var estimates = Say.List(Parameters.Select(p => $"{p.Name} = {Say.Number(p.Estimate)}"
            + (p.Ci95 is { } ends ? $" (95% {(Chains is null ? "" : "credible ")}interval {Say.Range(ends)})" : "")));
        yield return Converged ? $"The data give {estimates}."
            : $"The fit did not converge. It stopped at {estimates}. {Remedy()}";
        yield return Chains is { } chains ? ByParticles(chains) : ByLeastSquares();
        var used = Series.Select(s =>
            $"{Say.Count(s.Points.Length, s.PerPeriod ? "count" : "value")} of {s.Name} with {Noise(s)}");
        yield return $"It used {Say.List(used)}. {Reading}";
        foreach (var series in Series.Take(MostPanels))
        {
            if (series.Dispersion is { } dispersion) yield return dispersion.Words(series.Name, series.Noise);
        }
    }

    private protected override IEnumerable<ReportTable> Tables()
    {
        (string, Func<FittedParameter, string>)[] diagnostics = Chains is null ? [] :
            [("R-hat", p => Say.Number(p.Mixing!.RHat, 3)), ("effective draws", p => Say.Count((long)p.Mixing!.EffectiveDraws))];
        yield return ReportTable.Of("", Parameters,
        [
            ("unknown", p => p.Name), ("estimate", p => Say.Number(p.Estimate, 5)),
            ("95% interval", p => p.Ci95 is { } ends ? Say.Range(ends) : "-"), ("bounds", p => Say.Range(p.Bounds)),
                .. diagnostics,
        ]);
    }

    private protected override Chart Plot() => new($"Fit of {Model}{(Converged ? "" : ", not converged")}",
    [
        .. Series.Take(MostPanels).Select(DataPanel),
        .. Parameters.Where(p => !p.Draws.IsEmpty).Take(MostPanels).Select(p => Chains is null ? Histogram(p) : Traces(p)),
    ])
    {
        Caption = Chains is not null
            ? "Each forecast is the filter's, from the data before it, with a 95% band. The chains follow."
            : Bootstrap is not null
                ? "The band holds 95% of the data simulated at the estimate. The histograms show their estimates." : "",
    };

    private static string Noise(FittedSeries series) => series.Noise switch
    {
        Scatter.Normal => $"normal noise (sd {Say.Number(series.Sd!.Value, 3)})",
        Scatter.Poisson => "Poisson noise",
        _ => $"negative binomial noise (size {Say.Number(series.Size!.Value, 3)})",
    };

    private static Panel Histogram(FittedParameter parameter)
    {
        var draws = parameter.Draws[0];
        var (low, width) = (draws.Min(), (draws.Max() - draws.Min()) / Bins);
        var bars = draws.CountBy(value => width > 0 ? Math.Min((int)((value - low) / width), Bins - 1) : 0)
            .OrderBy(bin => bin.Key)
            .Select(bin => new Bar(new(low + bin.Key * width, low + (bin.Key + 1) * width), new(0, bin.Value)));
        return new(parameter.Name, new(parameter.Name), new("data sets") { Whole = true },
            [new Bars([.. bars]), new ReferenceLine(parameter.Estimate, Vertical: true) { Colour = 1, Label = "estimate" }]);
    }

    private static Panel Traces(FittedParameter parameter)
    {
        var length = parameter.Draws[0].Length;
        var steps = Enumerable.Range(0, length).Where(step => step % (length / MostTracePoints + 1) == 0).ToList();
        var lines = parameter.Draws.Select((path, c) =>
            new Line([.. steps.Select(s => (double)s)], [.. steps.Select(s => path[s])]) { Colour = c });
        return new(parameter.Name, new("step") { Whole = true }, new(parameter.Name) { Logarithmic = IsWide(parameter) },
            [.. lines]);
    }

    private static bool IsWide(FittedParameter parameter) =>
        parameter is { Bounds.Low: > 0, Ci95: { } ends } && ends.High > 20 * ends.Low;

    private Panel DataPanel(FittedSeries series)
    {
        ImmutableArray<double> Each(Func<FittedPoint, double?> value) =>
            [.. series.Points.Select(point => value(point) ?? double.NaN)];
        return new(series.Name, new("time"), new(series.PerPeriod ? "count per period" : series.Name),
        [
            new Ribbon(Each(p => p.Time), Each(p => p.Band95?.Low), Each(p => p.Band95?.High)) { Faint = true },
            new Line(Each(p => p.Time), Each(p => p.Expected)) { Label = Chains is null ? "fitted" : "forecast" },
            new Points([.. series.Points.Select(p => new Point(p.Time, p.Observed))]) { Label = "observed", Colour = 1 },
        ]);
    }

    private string Remedy() => Chains is null
        ? "Raise --iterations, narrow the bounds, or give a better first guess with --set."
        : "The chains disagree or are too short: R-hat should be under 1.05, with the effective draws that --draws asks. Raise "
            + "--iterations.";

    private string ByLeastSquares() =>
        $"That is by least squares on the deterministic model: the sum of squares is {Say.Number(SumOfSquares!.Value)} "
        + $"and the log likelihood {Say.Number(LogLikelihood)}."
        + (Bootstrap is not { } b ? "" : $" The intervals come from fitting {Say.Count(b.DataSets)} data sets simulated "
            + (b.Method is null ? "as the curve and independent noise" : $"from the stochastic model by {b.Method}")
            + (b.DiedOut > 0 ? $", leaving out {Say.Count(b.DiedOut)} that died out." : "."));

    private string ByParticles(ChainFacts chains) =>
        $"That is by particle MCMC on the stochastic model, by {Method}, with a prior that is flat between the bounds: "
            + $"{chains.Count} chains of "
        + $"{Say.Count(chains.Steps, "step")} took {Say.Percent(chains.Acceptance, 2)} of their proposals. At the estimate the "
        + "log likelihood is "
        + $"{Say.Number(LogLikelihood)} (standard error {Say.Number(chains.LogLikelihoodError, 2)}), and one filter of "
        + $"{Say.Count(chains.Particles, "particle")} gives it with sd {Say.Number(chains.LogLikelihoodSd, 2)}.";
}
