using System.Diagnostics;
using PoissonPlatform.Cluster;
using PoissonPlatform.Host.Checkpoints;
using PoissonPlatform.Host.Clustering.Shipping;
using PoissonPlatform.Host.Plugins;
using PoissonPlatform.Studies;

namespace PoissonPlatform.Host.Clustering;

/// <summary>Runs this process's runs and studies on a cluster. The process itself plans, merges and saves.</summary>
internal sealed class ClusterRunner : IRangeRunner, IDisposable
{
    // Closing a job throws away the ranges that are out, so it must first have had the time to bring some in.
    private static readonly TimeSpan LeastOpening = TimeSpan.FromSeconds(10);

    private readonly ClusterChoice choice;
    private NodeTelemetry? telemetry;

    /// <exception cref="ModelException">The choice is wrong or unsafe.</exception>
    /// <exception cref="ClusterException">Redis cannot be reached.</exception>
    public ClusterRunner(ClusterChoice choice, NodeSettings settings, CancellationToken cancellation) =>
        (this.choice, Coordinator) = (choice, Coordinator.Connect(settings, cancellation).GetAwaiter().GetResult());

    public Coordinator Coordinator { get; }

    /// <summary>One for a verb that ends, whose work is then one trace.</summary>
    public static ClusterRunner ForCommand(ClusterChoice choice, string verb, CancellationToken cancellation) =>
        new(choice, choice.Settings(), cancellation) { telemetry = NodeTelemetry.Start(verb) };

    /// <summary>Does a study with its ensembles on the cluster.</summary>
    public Report Run(Func<StudyContext, Report> study, PluginLease lease, StudyContext context)
    {
        var job = Begin(isResumed: false);
        var report = study(context with { Ensembles = new ClusterEnsembles(job, lease, Coordinator.Settings.Warn) });
        if (report.Json["timing"] is { } timing) timing["workers"] = job.Workers;
        return report;
    }

    public void Complete(ResumableRun run, IJobContext context)
    {
        run.Paused.Clear();
        var (ranges, left, opened) = (run.Ranges, run.Ranges.Left, Stopwatch.GetTimestamp());
        var job = Begin(isResumed: left < ranges.Replications);
        List<ReplicationRange> wanted = [];
        while (ranges.Next(left, wanted) is { } gap) wanted.Add(gap);
        var request = RequestOf(run, [.. wanted.Select(gap => (gap.First, gap.End))]) with { Sink = run.Sink };
        job.Run(1, _ => request, share =>
        {
            if (ranges.Left == 0) return;
            context.Report(1 - (1 - share) * left / ranges.Replications);
            context.Reach(run.Save, isWhole: ranges.Left < left && Stopwatch.GetElapsedTime(opened) > LeastOpening);
        }, context.Cancellation);
        run.Workers = job.Workers;
    }

    public void Dispose()
    {
        Coordinator.Dispose();
        telemetry?.Dispose();
    }

    private static EnsembleRequest RequestOf(ResumableRun run, ImmutableArray<(long, long)> wanted)
    {
        var (model, lease) = run.Order;
        var parcels = ModelParcels.Of(model, lease)
            ?? throw new ClusterException($"The model '{model.Name}' {ModelParcels.Obstacle}.");
        return parcels.RequestFor(new Trial(model, run.Simulation.Settings), run.Simulation, wanted,
            (first, part) => run.Ranges.Add(new(first, first + part.Count), part));
    }

    private ClusterJob Begin(bool isResumed) =>
        new(Coordinator) { WaitSeconds = choice.WaitSeconds, RangeSeconds = choice.RangeSeconds, IsResumed = isResumed };
}
