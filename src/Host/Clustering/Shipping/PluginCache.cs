using PoissonPlatform.Host.Plugins;

namespace PoissonPlatform.Host.Clustering.Shipping;

/// <summary>
/// A worker's plugins, by hash: those that hosts have sent, in a temporary store, and its built-in ones. One of those serves
/// only a host that pins the very same files, and then saves the sending and brings its precompiled code.
/// </summary>
internal sealed class PluginCache : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("poisson-worker-");
    private readonly Lock keeping = new();
    private readonly Dictionary<string, PluginVersion> builtIn;
    private readonly PluginStore store;
    private readonly PluginCatalog sent;

    public PluginCache()
    {
        var path = Path.Combine(folder.FullName, "versions");
        (store, sent) = (new(path), new(new([]) { Store = path }));
        using var catalog = new PluginCatalog(new([CatalogOptions.BuiltIn]));
        catalog.Refresh();
        builtIn = catalog.Lease().Versions.ToDictionary(version => version.Hash);
    }

    public bool IsBuiltIn(string hash) => builtIn.ContainsKey(hash);

    /// <exception cref="IOException">The files are not those of the hash, or cannot be stored.</exception>
    public void Keep(PluginFiles plugin, string hash)
    {
        var arriving = folder.CreateSubdirectory(Guid.NewGuid().ToString("N"));
        try
        {
            var paths = plugin.Files.Select(file => Write(Within(arriving, file.Key), file.Value)).ToList();
            var bundle = Bundle.At(Within(arriving, plugin.Name));
            if (PluginStore.Hash(bundle, paths) != hash)
                throw new IOException($"The files of the plugin '{plugin.Name}' have changed since the host loaded it.");
            lock (keeping) store.Keep(bundle, paths);
        }
        finally
        {
            arriving.Delete(recursive: true);
        }
    }

    public void Remove(string hash) => store.Remove(hash);

    /// <exception cref="IOException">One cannot be loaded on this machine.</exception>
    public PluginLease Lease(Pin[] pins)
    {
        try
        {
            using var others = sent.Reopen(pins.Where(pin => !IsBuiltIn(pin.Hash)));
            var versions =
                pins.Select(pin => builtIn.GetValueOrDefault(pin.Hash) ?? others.Versions.First(one => one.Hash == pin.Hash));
            return new([.. versions.Where(version => version.TryHold())]);
        }
        catch (RefusalException refusal)
        {
            throw new IOException($"A plugin was refused there. {refusal.Message}");
        }
    }

    public void Dispose()
    {
        sent.Dispose();
        new PluginStore(folder.Parent!.FullName).Remove(folder.Name);
    }

    private static string Within(DirectoryInfo root, string name) =>
        Path.GetFullPath(name, root.FullName) is var path
            && path.StartsWith(root.FullName + Path.DirectorySeparatorChar, StringComparison.Ordinal)
            ? path
            : throw new IOException($"'{name}' lies outside its plugin.");

    private static string Write(string path, byte[] content)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllBytes(path, content);
        return path;
    }
}
