using System.Diagnostics;
using System.Diagnostics.Metrics;
using PoissonPlatform.Host.Runs;
using PoissonPlatform.Host.Terminal;
using PoissonPlatform.Kernel;
using PoissonPlatform.Kernel.Phrasing;

namespace PoissonPlatform.Host.Telemetry;

/// <summary>
/// What <c>poisson run --profile</c> shows: the time of each phase, and within the simulation of each mechanism.
/// </summary>
internal sealed class Profile : IDisposable
{
    private const int MostSamples = 100_000;
    private readonly MeterListener listener = new();
    private readonly Lock gate = new();
    private readonly List<(string Name, TimeSpan Length)> phases = [];
    private readonly Dictionary<(string Instrument, string Mechanism), long> counts = [];
    private readonly Dictionary<string, List<double>> samples = [];
    private readonly Stopwatch phase = new();

    public Profile()
    {
        using (var process = Process.GetCurrentProcess()) phases.Add(("start the program", DateTime.Now - process.StartTime));
        KernelMetrics.Enable();
        listener.InstrumentPublished = (instrument, all) =>
        {
            if (instrument.Meter.Name == KernelMetrics.Meter) all.EnableMeasurementEvents(instrument);
        };
        listener.SetMeasurementEventCallback<long>(
            (instrument, more, tags, _) => Count((instrument.Name, MechanismOf(tags)), more));
        listener.SetMeasurementEventCallback<double>((_, seconds, tags, _) => Sample(MechanismOf(tags), seconds));
        listener.Start();
        phase.Start();
    }

    /// <summary>Names the phase that has just ended.</summary>
    public void After(string name)
    {
        phases.Add((name, phase.Elapsed));
        phase.Restart();
    }

    /// <summary>Stops listening to the kernel, so that later runs are not counted.</summary>
    public void Dispose() => listener.Dispose();

    public string Text(Execution execution)
    {
        var page = Page.ForOutput();
        var total = phases.Sum(one => one.Length.TotalSeconds);
        page.Line();
        page.Table(
            new("phase", phases.Select(one => one.Name)) { Left = true },
            new("seconds", phases.Select(one => $"{one.Length.TotalSeconds:0.000}")),
            new("share", phases.Select(one => $"{one.Length.TotalSeconds / total:0%}")));
        page.Line();
        WriteMechanisms(page);
        var hits = counts.GetValueOrDefault((KernelMetrics.GuardHits, ""));
        page.Line($"{Say.Count(hits, "guard hit")}. The times of steps are from samples.");
        ExecutionView.Of(execution).WriteTo(page);
        return page.ToString().TrimEnd();
    }

    private static string MechanismOf(ReadOnlySpan<KeyValuePair<string, object?>> tags) =>
        tags is [{ Value: string name }] ? name : "";

    private void WriteMechanisms(Page page)
    {
        var rows = counts.Where(pair => pair.Key.Instrument is KernelMetrics.Steps or KernelMetrics.Events && pair.Value > 0)
            .Select(pair => (Name: pair.Key.Mechanism, Count: pair.Value, Each: Typical(pair.Key.Mechanism)))
            .OrderByDescending(row => row.Count * row.Each).ToList();
        var total = rows.Sum(row => row.Count * row.Each);
        page.Table(
            new("mechanism", rows.Select(row => row.Name)) { Left = true },
            new("steps or events", rows.Select(row => $"{row.Count:N0}")),
            new("draws of flows", rows.Select(row => $"{counts.GetValueOrDefault((KernelMetrics.Draws, row.Name)):N0}")),
            new("ns each", rows.Select(row => row.Each is { } each ? Say.Number(each * 1e9, 2) : "-")),
            new("share", rows.Select(row => row.Each is null || total == 0 ? "-" : $"{row.Count * row.Each / total:0%}")));
    }

    // The slowest twentieth is left out: it holds compilation, and the moments when the thread was not running.
    private double? Typical(string mechanism) => samples.TryGetValue(mechanism, out var seconds)
        ? seconds.Order().Take(Math.Max(1, seconds.Count * 19 / 20)).Average()
        : null;

    private void Count((string, string) key, long more)
    {
        lock (gate) counts[key] = counts.GetValueOrDefault(key) + more;
    }

    private void Sample(string mechanism, double seconds)
    {
        lock (gate)
        {
            if (!samples.TryGetValue(mechanism, out var kept)) samples[mechanism] = kept = [];
            if (kept.Count < MostSamples) kept.Add(seconds);
            else kept[Random.Shared.Next(MostSamples)] = seconds;
        }
    }
}
