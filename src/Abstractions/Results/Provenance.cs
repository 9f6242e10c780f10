namespace PoissonPlatform;

/// <summary>What a result came from. With its settings, which hold the seed, this reproduces it.</summary>
/// <param name="Version">The version of Poisson.</param>
/// <param name="ModelHash">The SHA-256 of the model's description. Comments and layout do not change it.</param>
/// <param name="Plugins">The plugin assemblies that were loaded, in order.</param>
public sealed record Provenance(string Version, string ModelHash, ImmutableArray<PluginHash> Plugins);

/// <summary>One version of a plugin's folder or assembly.</summary>
/// <param name="Name">Its name in the plugins folder.</param>
/// <param name="Hash">The SHA-256 of its files' names and contents.</param>
public sealed record PluginHash(string Name, string Hash);
