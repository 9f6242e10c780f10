using PoissonPlatform.Host.Plugins;

namespace PoissonPlatform.Host.Checkpoints;

/// <summary>With a simulation's settings, all that a runner needs to plan the same run elsewhere.</summary>
/// <param name="Model">The model.</param>
/// <param name="Lease">The versions of the plugins.</param>
internal sealed record RunOrder(Model Model, PluginLease Lease)
{
    /// <summary>The model's name in the plugins, or else null.</summary>
    public string? Named { get; init; }

    /// <summary>The file that the model was read from, or else null.</summary>
    public ModelFile? File { get; init; }

    public Provenance Origin => field ??= Runs.Origin.Of(Model, Lease);
}
