using System.Globalization;
using PoissonPlatform.Charts;

namespace PoissonPlatform.Plugins.Exporters.Plots;

/// <summary>Chooses the plots of a run.</summary>
internal static class RunChart
{
    public const int MostPanels = 24;

    // Places in the palette.
    public const int Stochastic = 0, Deterministic = 1, Sampled = 2, Neutral = 3;

    public static Chart Of(RunResult result, ExportContent content, IReadOnlyList<SamplePath> paths)
    {
        var chart = content == ExportContent.Summary ? Outputs(result) : Series(result, paths);
        return chart with { Title = result.Model, Caption = $"{Account(result)} {chart.Caption}".TrimEnd() };
    }

    public static string Account(RunResult result) =>
        $"{Figure.Count(result.Replications, "replication")} by method {result.Method}"
        + (result.Settings.Seed is { } seed ? string.Create(CultureInfo.InvariantCulture, $", with seed {seed}.") : ".");

    public static Chart Outputs(RunResult result) =>
        new("Distributions", [.. result.Outputs.Take(MostPanels).Select(Histogram)])
        {
            Caption = LeftOut(result.Outputs.Length, "output"),
        };

    public static Chart Series(RunResult result, IReadOnlyList<SamplePath> paths)
    {
        var series = result.Series ?? new([], []);
        var panels = new SeriesPanels(series.Time, result.Replications, paths);
        var tracks = series.Tracks.Take(MostPanels).ToList();
        var moving = tracks.Where(track => track.Mean.Any(value => !value.Equals(track.Mean[0]))).Take(3).ToList();
        var planes = moving.SelectMany((x, i) => moving.Skip(i + 1).Select(y => panels.PhasePlane(x, y)));
        var caption = LeftOut(series.Tracks.Length, "recorded name");
        return new("Over time", [.. tracks.Select(panels.OverTime), .. planes]) { Caption = caption };
    }

    private static string LeftOut(int count, string noun) =>
        count <= MostPanels ? "" : $"The first {Figure.Of(MostPanels)} of {Figure.Count(count, noun)} are drawn.";

    private static Panel Histogram(OutputSummary output)
    {
        // A bin that holds one whole number is centred on it, so that it is not read as a range of reals.
        var counts = output.Histogram.All(bin => bin.High - bin.Low == 1)
            && output.Quantiles.Select(q => q.Value).Append(output.Min).Append(output.Max).All(double.IsInteger);
        var shift = counts ? 0.5 : 0;
        var bars = output.Histogram.Select(
            bin => new Bar(new(bin.Low - shift, bin.High - shift), new(0, 100.0 * bin.Count / output.Count)));

        var digits = Figure.Digits(output.Mean, output.Sd);
        ReferenceLine At(double x, string what) => new(x, Vertical: true) { Label = $"{what} {Figure.Of(x, digits)}" };
        List<Mark> marks =
        [
            output.Min == output.Max && !counts ? new Points([new(output.Min, 100)]) : new Bars([.. bars]),
            At(output.Mean, "mean") with { Colour = Neutral, Dashed = false },
        ];
        if (output.Deterministic is { } value) marks.Add(At(value, "deterministic") with { Colour = Deterministic });

        var missing = output.Count - output.Histogram.Sum(bin => bin.Count);
        var title = missing == 0 ? output.Name : $"{output.Name} ({Figure.Count(missing, "value")} not finite)";
        return new(title, new Axis(output.Name) { Whole = counts }, new Axis("% of replications") { Min = 0 }, [.. marks]);
    }
}
