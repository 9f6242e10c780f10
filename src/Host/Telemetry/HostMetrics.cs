using System.Diagnostics.Metrics;
using PoissonPlatform.Host.Jobs;
using PoissonPlatform.Host.Plugins;

namespace PoissonPlatform.Host.Telemetry;

/// <summary>The host's instruments. No tag holds a user's text, so the number of series is bounded.</summary>
internal sealed class HostMetrics : IDisposable
{
    private static readonly InstrumentAdvice<double> Seconds = new()
    {
        HistogramBucketBoundaries = [0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100, 300, 1000, 10_000, 100_000],
    };

    private readonly Meter meter = new(Traces.Name);
    private readonly Counter<long> ended;
    private readonly Counter<long> loads;
    private readonly Histogram<double> duration;

    public HostMetrics(PluginWatcher watcher)
    {
        ended = meter.CreateCounter<long>("poisson.jobs.ended", "{job}", "Jobs that have ended.");
        loads = meter.CreateCounter<long>("poisson.plugin.loads", "{load}", "Plugins loaded, refused and removed.");
        duration = meter.CreateHistogram(
            "poisson.job.duration", "s", "The time that a job ran, without its waits.", advice: Seconds);
        meter.CreateObservableGauge(
            "poisson.plugin.lingering", () => watcher.Lingering, "{version}", "Old versions not yet collected.");
        meter.CreateObservableGauge(
            "poisson.memory.resident", () => Environment.WorkingSet, "By", "The process's physical memory.");
        meter.CreateObservableGauge(
            "poisson.memory.heap", () => GC.GetTotalMemory(false), "By", "The managed heap, with its garbage.");
        watcher.Changed += change => loads.Add(1, Tag("outcome", change.Outcome));
    }

    public static string Word(Enum value) => value.ToString().ToLowerInvariant();

    public void Observe(JobQueue queue) => meter.CreateObservableGauge("poisson.queue.depth", () =>
    {
        var states = queue.Live.Select(job => job.Record.State).ToList();
        return new[] { JobState.Queued, JobState.Running }.Select(
            state => new Measurement<int>(states.Count(one => one == state), Tag("state", state)));
    }, "{job}", "Unfinished jobs.");

    public void Ended(JobRecord job)
    {
        ended.Add(1, new("kind", job.Kind), Tag("state", job.State));
        duration.Record(job.Seconds, new KeyValuePair<string, object?>("kind", job.Kind));
    }

    public void Dispose() => meter.Dispose();

    private static KeyValuePair<string, object?> Tag(string name, Enum value) => new(name, Word(value));
}
