namespace PoissonPlatform.Host.Plugins;

/// <summary>
/// One version of every bundle, kept loaded for as long as a run needs them. Keep nothing that came from its plugins
/// (a model, a simulation, an exception) once it is disposed, or the old code stays in memory.
/// </summary>
internal sealed class PluginLease : IDisposable
{
    private Contents? contents;

    /// <summary>
    /// Takes over one hold on each version. Later ones replace earlier ones' plugins of the same kind and name.
    /// </summary>
    public PluginLease(ImmutableArray<PluginVersion> held)
    {
        Versions = held;
        List<IPlugin> ordered = [];
        foreach (var version in held)
        {
            if (version.Bundle.Kind == BundleKind.File) ordered.Add(new FileModel(version, this));
            else ordered.AddRange(version.Code);
        }

        contents = new(new PluginSet(ordered), ordered);
    }

    public ImmutableArray<PluginVersion> Versions { get; }

    public PluginSet Plugins => Open.Set;

    /// <summary>The versions in order, with which <see cref="PluginCatalog.Reopen"/> gives the same lease again.</summary>
    public ImmutableArray<Pin> Pins => [.. Versions.Select(version => new Pin(version.Bundle.Name, version.Hash))];

    private Contents Open => contents ?? throw new ObjectDisposedException(nameof(PluginLease));

    /// <summary>
    /// The plugins of a kind with the latest folder's first, so that a user's claim to a file ending beats ours.
    /// </summary>
    public IEnumerable<T> Preferred<T>() where T : class, IPlugin =>
        Open.Ordered.OfType<T>().Reverse().DistinctBy(plugin => plugin.Name);

    public void Dispose()
    {
        if (Interlocked.Exchange(ref contents, null) is null) return;
        foreach (var version in Versions) version.Release();
    }

    private sealed record Contents(PluginSet Set, List<IPlugin> Ordered);

    // A model file is read by the importer of the same lease, so the pair is pinned together.
    private sealed class FileModel(PluginVersion version, PluginLease lease) : IModelPlugin
    {
        public string Name => Path.GetFileNameWithoutExtension(version.Bundle.Name);

        public string Description => version.Description ?? "";

        public Model Build() => ModelSource.ReadFile(version.Bundle.Location, lease, version.Bundle.Name);
    }
}
