using PoissonPlatform.Host.Plugins;

namespace PoissonPlatform.Host.Clustering.Shipping;

/// <summary>One version of a bundle on its way to a worker.</summary>
/// <param name="Name">The bundle's name.</param>
/// <param name="Files">Each file by the name that it has in a store.</param>
internal sealed record PluginFiles(string Name, Dictionary<string, byte[]> Files)
{
    public static PluginFiles Of(Bundle bundle)
    {
        var slot = new Slot(bundle, 0);
        try
        {
            if (bundle.Kind == BundleKind.Assembly) BundleAssemblies.Inspect(bundle, slot.Sought);
        }
        catch (RefusalException refusal)
        {
            throw new IOException(refusal.Message, refusal);
        }

        return new(bundle.Name, slot.Files.ToDictionary(bundle.StoredName, File.ReadAllBytes));
    }
}
