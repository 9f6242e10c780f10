using System.Security.Cryptography;
using PoissonPlatform.Cluster;
using PoissonPlatform.Host.Checkpoints;
using PoissonPlatform.Host.Plugins;
using PoissonPlatform.Kernel;
using PoissonPlatform.Studies;

namespace PoissonPlatform.Host.Clustering.Shipping;

/// <summary>A model and the versions of the plugins that it runs with, as parcels. The model's is the first.</summary>
internal sealed class ModelParcels(ImmutableArray<Parcel> parcels)
{
    public const string Obstacle = "holds code that no plugin can give to a worker";

    /// <summary>Gives null for a model that cannot travel.</summary>
    public static ModelParcels? Of(Model model, PluginLease lease)
    {
        // A model file in a plugins folder travels as any other file does.
        var code = lease.Versions.Where(version => version.Bundle.Kind != BundleKind.File).ToList();
        if (Recipe.Of(model,
            [.. code.Select(version => new Pin(version.Bundle.Name, version.Hash))]) is not { } recipe) return null;
        var bytes = Envelope.Seal(new ParcelContent(recipe, null));
        return new(
        [
            new(Convert.ToHexStringLower(SHA256.HashData(bytes)), () => bytes),
            .. code.Select(version =>
                new Parcel(version.Hash, () => Envelope.Seal(new ParcelContent(null, PluginFiles.Of(version.Bundle))))),
        ]);
    }

    public EnsembleRequest RequestFor(
        Trial trial, Simulation simulation, ImmutableArray<(long, long)> wanted, Action<long, Tally> count)
    {
        var bare = trial with { Model = null!, Settings = trial.Settings with { Seed = simulation.Settings.Seed, Threads = 1 } };
        return new(simulation, Envelope.Seal(new TrialPlan(parcels[0].Hash, bare)), parcels, wanted, count);
    }
}

/// <summary>What a parcel holds: one of the two.</summary>
internal sealed record ParcelContent(Recipe? Recipe, PluginFiles? Plugin);

/// <summary>What goes with every range.</summary>
/// <param name="Recipe">The hash of the model's parcel.</param>
/// <param name="Trial">The trial, without its model.</param>
internal sealed record TrialPlan(string Recipe, Trial Trial);
