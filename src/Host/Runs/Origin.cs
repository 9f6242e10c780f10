using PoissonPlatform.Host.Plugins;

namespace PoissonPlatform.Host.Runs;

/// <summary>Works out what a result came from.</summary>
internal static class Origin
{
    public static string Version => typeof(Origin).Assembly.GetCustomAttributes(false)
        .OfType<System.Reflection.AssemblyInformationalVersionAttribute>().Single().InformationalVersion;

    /// <summary>Model files in a plugins folder are not listed: the one that ran is covered by the model's hash.</summary>
    public static Provenance Of(Model model, PluginLease lease) => new(Version, ModelHash.Of(model),
    [
        .. lease.Versions.Where(version => version.Bundle.Kind != BundleKind.File)
            .Select(version => new PluginHash(version.Bundle.Name, version.Hash)),
    ]);
}
