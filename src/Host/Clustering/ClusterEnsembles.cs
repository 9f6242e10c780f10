using System.Runtime.CompilerServices;
using PoissonPlatform.Cluster;
using PoissonPlatform.Host.Clustering.Shipping;
using PoissonPlatform.Host.Plugins;
using PoissonPlatform.Studies;

namespace PoissonPlatform.Host.Clustering;

/// <summary>Runs the ensembles of one study on a cluster. A small design point is one range, and a large one is many.</summary>
internal sealed class ClusterEnsembles(ClusterJob job, PluginLease lease, Action<string> warn) : IEnsembles
{
    private readonly ConditionalWeakTable<Model, StrongBox<ModelParcels?>> packed = [];
    private bool hasWarned;

    public ImmutableArray<Outcome> Run(IReadOnlyList<Trial> trials, StudyContext context)
    {
        if (trials.Count == 0) return [];
        if (context.Plugins != lease.Plugins || trials.Any(trial => ParcelsOf(trial.Model) is null))
        {
            if (!hasWarned) warn(
                $"Part of the study runs on this machine: its form of '{trials[0].Model.Name}' {ModelParcels.Obstacle}.");
            hasWarned = true;
            return new LocalEnsembles().Run(trials, context);
        }

        var outcomes = new Outcome[trials.Count];
        job.Run(trials.Count, i =>
            RequestOf(trials[i], outcome => outcomes[i] = outcome), context.Reached, context.Cancellation);
        return [.. outcomes];
    }

    private ModelParcels? ParcelsOf(Model model) => packed.GetValue(model, _ => new(ModelParcels.Of(model, lease))).Value;

    private EnsembleRequest RequestOf(Trial trial, Action<Outcome> finished)
    {
        var simulation = trial.Prepare(lease.Plugins);
        var (count, tally) = (simulation.Settings.Replications!.Value, simulation.RunRange(0, 0));
        var rows = trial.KeepsRows ? new Rows(simulation.Shape, trial.First, count) : null;
        var request = ParcelsOf(trial.Model)!.RequestFor(trial, simulation, [(trial.First, trial.First + count)], (_, part) =>
        {
            tally.Merge(part);
            if (tally.Count == count) finished(new(simulation.Finish(tally), tally, rows));
        });
        return request with { Sink = rows };
    }
}
