using PoissonPlatform.Kernel;

namespace PoissonPlatform.Host.Runs;

/// <summary>Puts the values of the embedded deterministic model beside those of a random run.</summary>
internal static class DeterministicTwin
{
    /// <summary>
    /// Random parameters, start values and noise are still drawn, so then its value is a mean over at most this many.
    /// </summary>
    public const int MostReplications = 1000;

    private static readonly TimeSpan LeastPatience = TimeSpan.FromSeconds(5);

    public static bool Suits(Simulation simulation) => simulation.IsRandom && simulation.Method != "ode";

    /// <summary>The result with its deterministic values, or as it was if they cannot be had in good time.</summary>
    public static RunResult Beside(RunResult result, Model model, PluginSet plugins, CancellationToken stopping)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        patience.CancelAfter(TimeSpan.FromSeconds(Math.Max(LeastPatience.TotalSeconds, result.SimulateSeconds / 10)));
        try
        {
            return Merge(result, Prepare(result, model, plugins).Run(new() { Cancellation = patience.Token }));
        }
        catch (Exception fault)
            when (fault is ModelException or SimulationException or NotSupportedException or OperationCanceledException)
        {
            stopping.ThrowIfCancellationRequested();
            return result;
        }
    }

    private static Simulation Prepare(RunResult result, Model model, PluginSet plugins)
    {
        var settings = result.Settings with { Method = Method.Ode, Replications = 1, Bands = false };
        var single = Simulation.Prepare(model, settings, plugins);
        return single.IsRandom
            ? Simulation.Prepare(model, settings with { Replications = Math.Min(result.Replications, MostReplications) }, plugins)
            : single;
    }

    private static RunResult Merge(RunResult result, RunResult twin)
    {
        var means = twin.Outputs.DistinctBy(output => output.Name).ToDictionary(output => output.Name, output => output.Mean);
        var paths = twin.Series?.Tracks.DistinctBy(track => track.Name).ToDictionary(track => track.Name, track => track.Mean)
            ?? [];
        return result with
        {
            Outputs = [.. result.Outputs.Select(output =>
                means.TryGetValue(output.Name, out var mean) && !double.IsNaN(mean)
                    ? output with { Deterministic = mean }
                    : output)],
            Series = result.Series is not { } series ? null : series with
            {
                Tracks = [.. series.Tracks.Select(track =>
                    paths.TryGetValue(track.Name, out var path) && path.Length == track.Mean.Length
                        ? track with { Deterministic = path }
                        : track)],
            },
        };
    }
}
