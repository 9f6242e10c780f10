namespace PoissonPlatform.Host.Plugins;

/// <summary>
/// One version of every bundle, kept loaded for as long as a run needs them. Keep nothing that came from its plugins
/// (a model, a simulation, an exception) once it is disposed, or the old code stays in memory.
/// </summary>
internal sealed class PluginLease : IDisposable
{
    private PluginSet? plugins;

    /// <summary>
    /// Takes over one hold on each version. Later ones replace earlier ones' plugins of the same kind and name.
    /// </summary>
    public PluginLease(ImmutableArray<PluginVersion> held)
    {
        Versions = held;
        var files = held.Where(version => version.Bundle.Kind == BundleKind.File).Distinct()
            .ToDictionary(version => version, version => new FileModel(version, this));
        plugins = new(kind => held.SelectMany(version =>
            files.TryGetValue(version, out var model) ? [model] : version.CodeFor(kind)));
    }

    public ImmutableArray<PluginVersion> Versions { get; }

    public PluginSet Plugins => plugins ?? throw new ObjectDisposedException(nameof(PluginLease));

    /// <summary>The versions in order, with which <see cref="PluginCatalog.Reopen"/> gives the same lease again.</summary>
    public ImmutableArray<Pin> Pins => [.. Versions.Select(version => new Pin(version.Bundle.Name, version.Hash))];

    /// <summary>
    /// The plugins of a kind with the latest folder's first, so that a user's claim to a file ending beats ours.
    /// </summary>
    public IEnumerable<T> Preferred<T>() where T : class, IPlugin => Plugins.Preferred<T>();

    public void Dispose()
    {
        if (Interlocked.Exchange(ref plugins, null) is null) return;
        foreach (var version in Versions) version.Release();
    }

    // A model file is read by the importer of the same lease, so the pair is pinned together.
    private sealed class FileModel(PluginVersion version, PluginLease lease) : IModelPlugin
    {
        public string Name => Path.GetFileNameWithoutExtension(version.Bundle.Name);

        public string Description => version.Description ?? "";

        public Model Build() => ModelSource.ReadFile(version.Bundle.Location, lease, version.Bundle.Name);
    }
}
