using System.Diagnostics;
using System.Diagnostics.Metrics;
using PoissonPlatform.Kernel.Mechanisms.Slices;
using PoissonPlatform.Kernel.Mechanisms.Ssa;
using PoissonPlatform.Kernel.Time;

namespace PoissonPlatform.Kernel.Telemetry;

/// <summary>What <see cref="KernelMetrics"/> describes. A mechanism is named by its folder.</summary>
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

    public static string NameOf(Mechanism mechanism) => mechanism.GetType().Namespace!.Split('.')[^1].ToLowerInvariant();

    /// <summary>Records the time between two readings of the timer, in which some steps or events were made.</summary>
    public void Time(string mechanism, long ticks, int count = 1, int readings = 1) =>
        duration.Record(Math.Max(ticks - readings * timerTicks, 0) / (double)Stopwatch.Frequency / count, Tag(mechanism));

    public void CountFirings(Mechanism mechanism, long firings)
    {
        var tag = Tag(NameOf(mechanism));
        (mechanism is SlicedFlows ? steps : events).Add(firings, tag);
        var each = mechanism switch
        {
            SlicedFlows sliced => sliced.Flows.Length,
            DirectMethod direct => Math.Min(direct.Flows.Length, 2),
            RejectionMethod => 2,
            NextReaction or IntegratedHazards => 1,
            _ => 0,
        };
        if (each > 0) draws.Add(each * firings, tag);
    }

    public void CountMoves(long moves) => steps.Add(moves, Tag(Levels));

    public void CountRange(Tally tally)
    {
        replications.Add(tally.Count);
        guardHits.Add(tally.Incidents.Total);
    }

    private static Counter<long> Counter(string name, string description) => Meter.CreateCounter<long>(name, null, description);

    private static KeyValuePair<string, object?> Tag(string mechanism) => new(KernelMetrics.Mechanism, mechanism);
}
