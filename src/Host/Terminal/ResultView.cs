using PoissonPlatform.Kernel.Phrasing;

namespace PoissonPlatform.Host.Terminal;

/// <summary>A run's result for a person: a table of outputs, a histogram, and the series.</summary>
/// <param name="Result">The result.</param>
internal sealed record ResultView(RunResult Result)
{
    /// <summary>The word that asks for every output and every time.</summary>
    public const string Everything = "all";

    private const int MostOutputs = 30;

    /// <summary>Whether nothing in the run was random, so that each output has just a value.</summary>
    public bool IsCertain { get; init; }

    public bool WithDeterministic { get; init; }

    public bool WithSeries { get; init; } = true;

    /// <summary>The outputs to show. With none named, the first few are.</summary>
    public IReadOnlyList<string> Shown { get; init; } = [];

    /// <summary>Whether a name that the user gave means this output. An array's name means all its elements.</summary>
    public static bool Means(string wanted, string output) =>
        wanted == output || wanted == Everything || output.StartsWith(wanted + "[", StringComparison.Ordinal);

    public void WriteTo(Page page)
    {
        page.Line(Heading());
        var outputs = Shown.Count == 0
            ? [.. Result.Outputs.Take(MostOutputs)]
            : Shown.SelectMany(wanted => Result.Outputs.Where(output => Means(wanted, output.Name)))
                .DistinctBy(output => output.Name).ToList();
        if (outputs.Count > 0)
        {
            page.Line();
            page.Table(Columns(outputs, page.Width));
        }

        if (Shown.Count == 0 && outputs.Count < Result.Outputs.Length)
            page.Line($"… and {Result.Outputs.Length - outputs.Count:N0} more. Use --show NAMES, --show all or --out FILE.");
        if (outputs.Find(output => output.Min < output.Max && output.Histogram.Length > 1) is { } varying)
            HistogramView.Write(varying, page);
        if (WithSeries && Result.Series is { } series)
            new SeriesView(series, IsCertain, Shown.Contains(Everything)).WriteTo(page);
    }

    // A mean has at least four digits, and enough for the ends of its interval to differ.
    private static int Digits(OutputSummary output)
    {
        var digits = Math.Ceiling(Math.Log10(Math.Abs(output.Mean) / (output.Ci95.High - output.Ci95.Low))) + 2;
        return double.IsFinite(digits) ? (int)Math.Clamp(digits, 4, 10) : 6;
    }

    private static string QuantileOf(OutputSummary output, double level) =>
        output.Quantiles.Where(quantile => quantile.Level == level).Select(quantile => Say.Number(quantile.Value))
            .FirstOrDefault("-");

    private string Heading()
    {
        List<string> parts = [$"{Say.Count(Result.Replications, "replication")} by {Result.Method}"];
        if (Result.Settings.Dt is { } step && Result.Method is "poisson" or "bernoulli" or "mixed")
            parts.Add($"step {Say.Number(step, 15)}");
        if (!IsCertain) parts.Add($"seed {Result.Settings.Seed}");
        return $"{Result.Model}: {string.Join(", ", parts)}, in {Say.Number(Result.SimulateSeconds, 2)} s";
    }

    private IEnumerable<Column> Columns(List<OutputSummary> outputs, int width)
    {
        Column Of(string heading, Func<OutputSummary, string> cell, int dispensable = 0) =>
            new(heading, outputs.Select(cell)) { Dispensable = dispensable };

        yield return new("output", outputs.Select(output => Plain.Shorten(Plain.Text(output.Name), width / 3))) { Left = true };
        var single = IsCertain || Result.Replications == 1;
        yield return single
            ? Of("value", output => Say.Number(output.Mean, 7))
            : Of("mean", output => Say.Number(output.Mean, Digits(output)));
        if (!single)
            yield return Of("95% interval",
                output => $"{Say.Number(output.Ci95.Low, Digits(output))} to {Say.Number(output.Ci95.High, Digits(output))}");
        if (WithDeterministic)
            yield return Of("deterministic", output => output.Deterministic is { } value ? Say.Number(value) : "-");
        if (single) yield break;

        yield return Of("sd", output => Say.Number(output.Sd), 1);
        yield return Of("min", output => Say.Number(output.Min), 3);
        yield return Of("5%", output => QuantileOf(output, 0.05), 4);
        yield return Of("median", output => QuantileOf(output, 0.5), 2);
        yield return Of("95%", output => QuantileOf(output, 0.95), 4);
        yield return Of("max", output => Say.Number(output.Max), 3);
    }
}
