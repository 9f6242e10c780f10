using System.Runtime.CompilerServices;
using PoissonPlatform.Cluster;
using PoissonPlatform.Host.Clustering.Shipping;
using PoissonPlatform.Host.Plugins;
using PoissonPlatform.Studies;

namespace PoissonPlatform.Host.Clustering;

/// <summary>Runs the ensembles of one study on a cluster. A small design point is one range, and a large one is many.</summary>
internal sealed class ClusterEnsembles(Campaign campaign, PluginLease lease, Action<string> warn) : IEnsembles
{
    private readonly ConditionalWeakTable<Model, StrongBox<Shipment?>> shipments = [];
    private bool hasWarned;

    public ImmutableArray<Outcome> Run(IReadOnlyList<Trial> trials, StudyContext context)
    {
        if (trials.Count == 0) return [];
        if (context.Plugins != lease.Plugins || trials.Any(trial => ShipmentOf(trial.Model) is null))
        {
            if (!hasWarned) warn(
                $"Part of the study runs on this machine: its form of '{trials[0].Model.Name}' {Shipment.Obstacle}.");
            hasWarned = true;
            return new LocalEnsembles().Run(trials, context);
        }

        var outcomes = new Outcome[trials.Count];
        campaign.Run(trials.Count, i =>
            ErrandOf(trials[i], outcome => outcomes[i] = outcome), context.Reached, context.Cancellation);
        return [.. outcomes];
    }

    private Shipment? ShipmentOf(Model model) => shipments.GetValue(model, _ => new(Shipment.Of(model, lease))).Value;

    private Errand ErrandOf(Trial trial, Action<Outcome> finished)
    {
        var simulation = trial.Prepare(lease.Plugins);
        var (count, tally) = (simulation.Settings.Replications!.Value, simulation.RunRange(0, 0));
        var rows = trial.KeepsRows ? new Rows(simulation.Shape, trial.First, count) : null;
        var errand = ShipmentOf(trial.Model)!.Errand(trial, simulation, [(trial.First, trial.First + count)], (_, part) =>
        {
            tally.Merge(part);
            if (tally.Count == count) finished(new(simulation.Finish(tally), tally, rows));
        });
        return errand with { Sink = rows };
    }
}
