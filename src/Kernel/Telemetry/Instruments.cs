using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace PoissonPlatform.Kernel.Telemetry;

/// <summary>What a mechanism has done, in the units of the counters.</summary>
internal record struct WorkDone(long Steps, long Events, long Draws);

/// <summary>What <see cref="KernelMetrics"/> describes.</summary>
internal sealed class Instruments
{
    public const string Levels = "levels";
    private static readonly Meter Meter = new(KernelMetrics.Meter);

    private readonly Histogram<double> duration = Meter.CreateHistogram(
        KernelMetrics.StepDuration, "s", "The time of one step or event of one replication, sampled.",
        advice: new InstrumentAdvice<double>
        {
            HistogramBucketBoundaries =
                [1e-9, 2e-9, 5e-9, 1e-8, 2e-8, 5e-8, 1e-7, 2e-7, 5e-7, 1e-6, 3e-6, 1e-5, 1e-4, 1e-3, 1e-2, 0.1],
        });

    private readonly Counter<long> steps = Counter(KernelMetrics.Steps, "Slices, and spells of integration between jumps.");
    private readonly Counter<long> events = Counter(KernelMetrics.Events, "Jumps at their exact times.");
    private readonly Counter<long> draws = Counter(KernelMetrics.Draws, "Random numbers drawn by flows.");
    private readonly Counter<long> guardHits = Counter(
        KernelMetrics.GuardHits, "Capped flows, negative means and negative stocks.");
    private readonly Counter<long> replications = Counter(KernelMetrics.Replications, "Finished replications.");

    /// <summary>The least time between two readings of the timer, which is taken off each sample.</summary>
    private readonly long timerTicks = Enumerable.Range(0, 100).Min(_ => -Stopwatch.GetTimestamp() + Stopwatch.GetTimestamp());

    /// <summary>Records the time between two readings of the timer, in which some steps or events were made.</summary>
    public void Time(string mechanism, long ticks, double count = 1) =>
        duration.Record(Math.Max(ticks - timerTicks, 0) / (double)Stopwatch.Frequency / count, Tag(mechanism));

    /// <summary>Counts what a mechanism has done, and starts its counts afresh.</summary>
    public void Count(string mechanism, ref WorkDone done)
    {
        if (done.Steps > 0) steps.Add(done.Steps, Tag(mechanism));
        if (done.Events > 0) events.Add(done.Events, Tag(mechanism));
        if (done.Draws > 0) draws.Add(done.Draws, Tag(mechanism));
        done = default;
    }

    public void CountRange(long finished, long incidents)
    {
        replications.Add(finished);
        guardHits.Add(incidents);
    }

    private static Counter<long> Counter(string name, string description) => Meter.CreateCounter<long>(name, null, description);

    private static KeyValuePair<string, object?> Tag(string mechanism) => new(KernelMetrics.Mechanism, mechanism);
}
