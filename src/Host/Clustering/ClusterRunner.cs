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
        var campaign = Begin(isResumed: false);
        var report = study(context with { Ensembles = new ClusterEnsembles(campaign, lease, Coordinator.Settings.Warn) });
        if (report.Json["timing"] is { } timing) timing["workers"] = campaign.Workers;
        return report;
    }

    public void Complete(ResumableRun run, IJobContext context)
    {
        run.Paused.Clear();
        var (ledger, left, opened) = (run.Ledger, run.Ledger.Left, Stopwatch.GetTimestamp());
        var campaign = Begin(isResumed: left < ledger.Replications);
        List<Stretch> wanted = [];
        while (ledger.Next(left, wanted) is { } gap) wanted.Add(gap);
        var errand = ErrandOf(run, [.. wanted.Select(gap => (gap.First, gap.End))]) with { Sink = run.Sink };
        campaign.Run(1, _ => errand, share =>
        {
            if (ledger.Left == 0) return;
            context.Report(1 - (1 - share) * left / ledger.Replications);
            context.Reach(run.Save, isWhole: ledger.Left < left && Stopwatch.GetElapsedTime(opened) > LeastOpening);
        }, context.Cancellation);
        run.Workers = campaign.Workers;
    }

    public void Dispose()
    {
        Coordinator.Dispose();
        telemetry?.Dispose();
    }

    private static Errand ErrandOf(ResumableRun run, ImmutableArray<(long, long)> wanted)
    {
        var (model, lease) = run.Order;
        var shipment = Shipment.Of(model, lease) ?? throw new ClusterException($"The model '{model.Name}' {Shipment.Obstacle}.");
        return shipment.Errand(new Trial(model, run.Simulation.Settings), run.Simulation, wanted,
            (first, part) => run.Ledger.Add(new(first, first + part.Count), part));
    }

    private Campaign Begin(bool isResumed) =>
        new(Coordinator) { WaitSeconds = choice.WaitSeconds, RangeSeconds = choice.RangeSeconds, IsResumed = isResumed };
}
