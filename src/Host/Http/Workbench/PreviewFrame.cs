using System.ComponentModel;
using System.Globalization;

namespace PoissonPlatform.Host.Http.Workbench;

/// <summary>The statistics of a preview so far. Values that are not finite are strings, as in a run's result.</summary>
internal sealed record PreviewFrame(
    string Model,
    string Method,
    bool Done,
    [property: Description("How many have ended.")] long Replications,
    long Total,
    [property: Description("As text, because JavaScript cannot hold every seed.")] string? Seed,
    double Seconds,
    ImmutableArray<string> Warnings,
    [property: Description("The first 200.")] List<OutputSummary> Outputs,
    ImmutableArray<double> Time,
    List<PreviewTrack> Tracks)
{
    private const int MostOutputs = 200;

    public double? Every { get; init; }

    [Description("What was asked to be recorded. Empty means the states.")]
    public ImmutableArray<string> Record { get; init; }

    /// <param name="result">The statistics so far.</param>
    /// <param name="twin">An earlier result of the same run, with the deterministic values.</param>
    /// <param name="paths">Single replications, each with a row for each time.</param>
    /// <param name="seconds">The time since the preview began.</param>
    public static PreviewFrame Of(RunResult result, RunResult? twin, List<double[]> paths, double seconds)
    {
        var (settings, time, tracks) = (result.Settings, result.Series?.Time ?? [], result.Series?.Tracks ?? []);
        var total = settings.Replications!.Value;
        return new(
            result.Model, result.Method, result.Replications == total, result.Replications, total,
            settings.Seed?.ToString(CultureInfo.InvariantCulture), seconds, result.Warnings,
            [.. result.Outputs.Take(MostOutputs)
                .Select((output, i) => output with { Deterministic = twin?.Outputs[i].Deterministic })],
            time,
            [.. tracks.Select((track, i) => new PreviewTrack(
                track.Name, track.Mean, track.Bands, twin?.Series?.Tracks[i].Deterministic ?? [],
                paths.ConvertAll(path => Column(path, i))))])
        {
            Every = settings.Every,
            Record = settings.Record,
        };

        double[] Column(double[] path, int column) =>
            [.. Enumerable.Range(0, time.Length).Select(row => path[row * tracks.Length + column])];
    }
}

internal sealed record PreviewTrack(
    string Name,
    ImmutableArray<double> Mean,
    ImmutableArray<Band> Bands,
    ImmutableArray<double> Deterministic,
    [property: Description("The first 16 replications, or fewer on a very large grid.")] List<double[]> Paths);
