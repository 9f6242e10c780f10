using PoissonPlatform.Plugins.Exporters.Tables;

namespace PoissonPlatform.Plugins.Exporters.Documents;

/// <summary>A result as nested values. JSON and MessagePack write the same ones.</summary>
internal static class ResultDocument
{
    public const long FormatVersion = 1;

    /// <summary>The whole result, or for <see cref="ExportContent.Series"/> the run and its series.</summary>
    public static Map Of(RunResult result, ExportContent content)
    {
        Map parts = [];
        if (content == ExportContent.Summary) parts.Add(("outputs", Map.Of(result.Outputs, output => output.Name, Output)));
        if (result.Series is { } series) parts.Add(("series", Series(series)));
        if (content == ExportContent.Summary && result.Correlations is { } correlations)
            parts.Add(("correlations", Correlations(correlations)));
        return [.. Identity(result), .. parts, .. Account(result), .. Format(content)];
    }

    /// <summary>What comes before streamed rows.</summary>
    public static Map Header(ExportContent content, ImmutableArray<Column> columns) =>
        [.. Format(content), ("columns", Map.List(columns.Select(column => column.Name)))];

    /// <summary>What is known only after the rows.</summary>
    public static Map Trailer(RunResult result) => [.. Identity(result), .. Account(result)];

    /// <summary>All that decides the numbers. The count of threads does not, and is left out.</summary>
    public static Map Settings(RunSettings settings)
    {
        Map all =
        [
            ("replications", settings.Replications), ("seed", settings.Seed), ("method", settings.Method?.Word()),
            ("dt", settings.Dt), ("until", settings.Until), ("every", settings.Every),
            ("set", Map.Of(settings.Set, pair => pair.Key, pair => pair.Value)),
            ("record", Map.List(settings.Record)), ("bands", settings.Bands), ("guard", settings.Guard.Word()),
            ("ssa", settings.Ssa?.Word()), ("integrator", settings.Integrator?.Word()),
            ("rtol", settings.RelativeTolerance), ("atol", settings.AbsoluteTolerance),
            ("continuous", Map.List(settings.Continuous)), ("sampler", settings.Sampler), ("generator", settings.Generator),
            ("coupled", settings.Coupled ? true : null),
        ];
        return [.. all.Where(entry => entry.Value is not null)];
    }

    public static Map Format(ExportContent content) => [("format_version", FormatVersion), ("content", content.Word())];

    private static Map Identity(RunResult result) =>
    [
        ("model", result.Model), ("method", result.Method), ("replications", result.Replications), ("seed", result.Settings.Seed),
    ];

    private static Map Account(RunResult result) =>
    [
        ("warnings", Map.List(result.Warnings)),
        ("timing", result.Workers is { } workers
            ? new Map { ("simulate_seconds", result.SimulateSeconds), ("workers", (long)workers) }
            : new Map { ("simulate_seconds", result.SimulateSeconds) }),
        ("settings", Settings(result.Settings)),
        .. result.Provenance is { } origin ? new Map { ("provenance", Provenance(origin)) } : [],
        .. result.Execution is { } execution ? new Map { ("execution", Execution(execution)) } : [],
    ];

    private static Map Execution(Execution execution) =>
        [("lanes", (long)execution.Lanes), ("slow", Map.List(execution.Slow.Select(SlowPart)))];

    private static Map SlowPart(SlowPart part) =>
    [
        ("name", part.Name), ("reason", part.Reason),
        .. part.Place is { } at ? new Map { ("file", at.File), ("line", (long)at.Line), ("column", (long)at.Column) } : [],
    ];

    private static Map Provenance(Provenance origin) =>
    [
        ("version", origin.Version), ("model_hash", origin.ModelHash),
        ("plugins", Map.List(origin.Plugins.Select(plugin => new Map { ("name", plugin.Name), ("hash", plugin.Hash) }))),
    ];

    private static Map Output(OutputSummary output) =>
    [
        ("mean", output.Mean), ("sd", output.Sd), ("ci95", ImmutableArray.Create(output.Ci95.Low, output.Ci95.High)),
        ("min", output.Min), ("max", output.Max),
        ("quantiles", Map.Of(output.Quantiles, quantile => ExprText.Write(quantile.Level), quantile => quantile.Value)),
        ("deterministic", output.Deterministic),
        ("histogram", Histogram(output.Histogram)),
    ];

    private static Map Histogram(ImmutableArray<Bin> bins) =>
    [
        ("edges", bins.Take(1).Select(bin => bin.Low).Concat(bins.Select(bin => bin.High)).ToImmutableArray()),
        ("counts", Map.List(bins.Select(bin => bin.Count))),
    ];

    private static Map Correlations(Correlations correlations) =>
        [("names", Map.List(correlations.Names)), ("matrix", Map.List(correlations.Matrix))];

    private static Map Series(Series series)
    {
        Map ByName(Func<Track, bool> has, Func<Track, object> value) =>
            Map.Of(series.Tracks.Where(has), track => track.Name, value);
        Map optional =
        [
            ("bands", ByName(track => !track.Bands.IsEmpty, Bands)),
            ("deterministic", ByName(track => !track.Deterministic.IsEmpty, track => track.Deterministic)),
        ];
        return
        [
            ("time", series.Time), ("mean", ByName(_ => true, track => track.Mean)), ("sd", ByName(_ => true, track => track.Sd)),
            .. optional.Where(entry => entry.Value is Map { Count: > 0 }),
        ];
    }

    private static Map Bands(Track track) => Map.Of(track.Bands, band => ExprText.Write(band.Level), band => band.Values);
}
