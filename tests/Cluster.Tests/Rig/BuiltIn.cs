using PoissonPlatform.Host.Plugins;

namespace PoissonPlatform.Cluster.Tests.Rig;

/// <summary>The built-in plugins and the fixture's, loaded into the tests' own process.</summary>
internal static class BuiltIn
{
    public static PluginLease Lease { get; } = Load();

    public static PluginSet Plugins => Lease.Plugins;

    private static PluginLease Load()
    {
        using var catalog = new PluginCatalog(new([CatalogOptions.BuiltIn, Path.Combine(AppContext.BaseDirectory, "fixtures")]));
        catalog.Refresh();
        return catalog.Lease();
    }
}
