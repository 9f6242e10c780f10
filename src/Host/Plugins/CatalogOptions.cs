namespace PoissonPlatform.Host.Plugins;

/// <summary>Where a catalog finds plugins, and how it treats them.</summary>
/// <param name="Folders">The plugins folders. A later one's plugins replace an earlier one's of the same kind and name.</param>
internal sealed record CatalogOptions(IReadOnlyList<string> Folders)
{
    /// <summary>The folder beside the program.</summary>
    public static string BuiltIn { get; } = Path.Combine(AppContext.BaseDirectory, "plugins");

    /// <summary>
    /// A folder of its own in which a long-lived host keeps every version. With none, plugins are loaded where they lie and
    /// never unloaded, which is quicker: nothing is copied or hashed, and their precompiled code is used.
    /// </summary>
    public string? Store { get; init; }

    /// <summary>Whether every model is built and read on loading, not on first use. It always is with a store.</summary>
    public bool Thorough { get => field || Store is not null; init; }

    /// <summary>A further check on a model file, which throws <see cref="ModelException"/> to refuse it.</summary>
    public Action<Model, PluginSet>? CheckModel { get; init; }

    /// <summary>How long a long-lived host waits for a plugin's constructors and models.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromSeconds(60);
}
