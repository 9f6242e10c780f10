namespace PoissonPlatform.Plugins.Exporters.Tables;

/// <summary>Each part of a result as a table with one observation in a row.</summary>
internal static class TidyTables
{
    public static IExport Begin(ExportRequest request, OpenTable open) => request.Content switch
    {
        ExportContent.Summary => new ResultExport(result => WriteSummary(result, open)),
        ExportContent.Series => new ResultExport(result => WriteSeries(result, open)),
        _ => new ReplicationRows(request, open),
    };

    private static void WriteSummary(RunResult result, OpenTable open)
    {
        var levels = result.Outputs.FirstOrDefault()?.Quantiles.Select(quantile => quantile.Level) ?? [];
        using var table = open(
        [
            new("output", ColumnKind.Text), new("count", ColumnKind.Whole), new("mean"), new("sd"),
            new("ci95_low"), new("ci95_high"), new("min"), new("max"),
            .. levels.Select(QuantileColumn), new("deterministic", ColumnKind.RealOrMissing),
        ]);
        foreach (var output in result.Outputs)
        {
            table.Text(output.Name);
            table.Whole(output.Count);
            foreach (var value in new[] { output.Mean, output.Sd, output.Ci95.Low, output.Ci95.High, output.Min, output.Max })
                table.Real(value);
            foreach (var quantile in output.Quantiles) table.Real(quantile.Value);
            table.Real(output.Deterministic);
            table.EndRow();
        }

        table.Finish(result);
    }

    private static void WriteSeries(RunResult result, OpenTable open)
    {
        var (times, tracks) = result.Series ?? new Series([], []);
        var levels = tracks.FirstOrDefault()?.Bands.Select(band => band.Level) ?? [];
        using var table = open(
        [
            new("time"), new("name", ColumnKind.Text), new("mean"), new("sd"), .. levels.Select(QuantileColumn),
            new("deterministic", ColumnKind.RealOrMissing),
        ]);
        for (var i = 0; i < times.Length; i++)
        {
            foreach (var track in tracks)
            {
                table.Real(times[i]);
                table.Text(track.Name);
                table.Real(track.Mean[i]);
                table.Real(track.Sd[i]);
                foreach (var band in track.Bands) table.Real(band.Values[i]);
                table.Real(i < track.Deterministic.Length ? track.Deterministic[i] : null);
                table.EndRow();
            }
        }

        table.Finish(result);
    }

    // No dot, which Parquet's readers take for a path into a nested column: 0.025 gives q025, and 0.5 gives q500.
    private static Column QuantileColumn(double level) => new(FormattableString.Invariant($"q{level * 1000:000}"));
}
