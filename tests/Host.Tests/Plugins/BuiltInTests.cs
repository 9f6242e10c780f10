using PoissonPlatform.Host.Plugins;
using PoissonPlatform.Kernel;

namespace PoissonPlatform.Host.Tests.Plugins;

public class BuiltInTests
{
    [Fact]
    public void Host_and_kernel_have_no_compile_time_reference_to_a_plugin()
    {
        var references = new[] { typeof(PluginCatalog), typeof(Simulation) }
            .SelectMany(type => type.Assembly.GetReferencedAssemblies());
        Assert.DoesNotContain(references,
            reference => reference.Name!.StartsWith("PoissonPlatform.Plugins", StringComparison.Ordinal));
        Assert.DoesNotContain("PoissonPlatform.Plugins",
            File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "poisson.deps.json")), StringComparison.Ordinal);
    }

    [Fact]
    public void A_bundle_that_is_loaded_late_is_asked_for_each_kind_that_it_offers()
    {
        using var catalog = new PluginCatalog(new([CatalogOptions.BuiltIn]));
        catalog.Refresh();
        using var lease = catalog.Lease();

        Assert.NotEmpty(lease.Versions);
        Assert.All(lease.Versions, version => Assert.All(version.Code, plugin => Assert.All(
            plugin.GetType().GetInterfaces().Where(typeof(IPlugin).IsAssignableFrom),
            kind => Assert.Contains(plugin, version.CodeFor(kind)))));
    }

    [Theory]
    [InlineData("Delays")]
    [InlineData("Exporters")]
    [InlineData("Importers")]
    [InlineData("Models")]
    [InlineData("Samplers")]
    public void Each_built_in_plugin_has_its_own_folder_with_its_dependencies_and_without_the_contracts(string name)
    {
        var bundle = Bundle.At(Path.Combine(CatalogOptions.BuiltIn, $"PoissonPlatform.Plugins.{name}"));
        BundleAssemblies.Inspect(bundle, new HashSet<string>());
        Assert.Equal([Path.Combine(bundle.Location, $"{bundle.Name}.dll")],
            Directory.GetFiles(bundle.Location, "PoissonPlatform.*.dll"));
    }
}
