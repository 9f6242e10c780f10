namespace PoissonPlatform.Host.Plugins;

// These records hold only text and numbers, so a serialiser or a log may keep them without keeping a plugin in memory.

/// <summary>One version of a bundle, as a run records it and a restart asks for it.</summary>
/// <param name="Name">The bundle's name.</param>
/// <param name="Hash">The SHA-256 of its files' names and contents.</param>
internal sealed record Pin(string Name, string Hash);

/// <summary>One plugin of a bundle.</summary>
internal sealed record Offer(string Kind, string Name, string Description, int Contract)
{
    /// <summary>Whether a later bundle offers the same kind and name, and so is used in its place.</summary>
    public bool Replaced { get; init; }

    /// <summary>One offer for each of the contracts' plugin interfaces that it implements.</summary>
    public static IEnumerable<Offer> Of(IPlugin plugin) =>
        from contract in plugin.GetType().GetInterfaces()
        where contract.Assembly == typeof(IPlugin).Assembly && contract != typeof(IPlugin)
            && contract.IsAssignableTo(typeof(IPlugin))
        select new Offer(KindOf(contract), plugin.Name, plugin.Description ?? "", plugin.Contract);

    private static string KindOf(Type contract) => contract.Name switch
    {
        nameof(IModelPlugin) => "model",
        nameof(IDelayRealisation) => "delay",
        nameof(IChartWriter) => "chart writer",
        nameof(IModelWriter) => "model writer",
        var name => name[1..].ToLowerInvariant(),
    };
}

/// <summary>
/// What an entry of a plugins folder serves now. It has both a hash and a refusal while its last good version stays.
/// </summary>
/// <param name="Name">The entry's name.</param>
/// <param name="Path">Where it is.</param>
/// <param name="Hash">The version in service, if any.</param>
/// <param name="Plugins">What that version offers.</param>
/// <param name="Refused">Why the files now there are not served.</param>
internal sealed record BundleStatus(string Name, string Path, string? Hash, ImmutableArray<Offer> Plugins, string? Refused);

/// <summary>What a look at the folders did with one bundle.</summary>
internal enum PluginOutcome
{
    Loaded,
    Refused,
    Removed,
}

/// <summary>One thing that happened to a bundle.</summary>
/// <param name="Name">The bundle's name.</param>
/// <param name="Outcome">What happened.</param>
/// <param name="Detail">The hash of a version that was stored, or the reason for a refusal.</param>
internal sealed record PluginChange(string Name, PluginOutcome Outcome, string Detail = "");
