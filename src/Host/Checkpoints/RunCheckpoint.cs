using System.Collections;
using System.Text.Json;
using PoissonPlatform.Host.Plugins;

namespace PoissonPlatform.Host.Checkpoints;

/// <summary>A run in mid-course, as it is stored. Every later release reads it, so properties may only be added.</summary>
/// <param name="Build">The build of the kernel.</param>
/// <param name="Origin">The model and the plugins.</param>
/// <param name="Settings">The settings, with the seed.</param>
/// <param name="Done">The finished replications.</param>
/// <param name="Tally">What they came to.</param>
/// <param name="Paused">The ranges that were paused, each with its running replication, as that build lays them out.</param>
internal sealed record RunCheckpoint(
    string Build, Provenance Origin, RunSettings Settings, ReplicationRange[] Done, byte[] Tally, byte[][] Paused)
{
    public static string ThisBuild => typeof(Kernel.Simulation).Module.ModuleVersionId.ToString("N");

    /// <summary>How many of the finished replications were run by other builds before this one.</summary>
    public long Inherited { get; init; }

    /// <summary>Whether the same code wrote it. Other code may draw other numbers, and lay out a replication otherwise.</summary>
    public bool IsOfThisBuild(RunOrder order) => Build == ThisBuild && Origin.Plugins.SequenceEqual(order.Origin.Plugins);

    /// <summary>What keeps it from being a part of this run, such as "another model", or null.</summary>
    public string? Mismatch(RunOrder order, RunSettings settings) =>
        Origin.ModelHash != order.Origin.ModelHash ? "another model"
        : OtherSetting(settings) is { } setting ? $"another value of {setting}"
        : !UsersPlugins(Origin).SequenceEqual(UsersPlugins(order.Origin)) ? "other plugins"
        : Settings.Replications > settings.Replications ? $"more replications, {Settings.Replications}"
        : null;

    // The built-in plugins change with every release. They come first, so a user's of the same name is left in.
    private static List<PluginHash> UsersPlugins(Provenance origin)
    {
        var builtIn = Bundle.In(CatalogOptions.BuiltIn).Select(bundle => bundle.Name).ToHashSet();
        return [.. origin.Plugins.Where(plugin => !builtIn.Remove(plugin.Name))];
    }

    // By reflection, so that no setting added later is forgotten.
    private string? OtherSetting(RunSettings settings) => typeof(RunSettings).GetProperties()
        .Where(setting => setting.Name is not (nameof(RunSettings.Replications) or nameof(RunSettings.Threads)))
        .Where(setting => Text(setting.GetValue(Settings)) != Text(setting.GetValue(settings)))
        .Select(setting => $"{JsonNamingPolicy.KebabCaseLower.ConvertName(setting.Name)} ({Text(setting.GetValue(Settings))})")
        .FirstOrDefault();

    private static string Text(object? value) => value switch
    {
        null => "none",
        Enum or bool => $"{value}".ToLowerInvariant(),
        KeyValuePair<string, double> set => $"{set.Key}={Text(set.Value)}",
        IEnumerable items and not string => string.Join(", ", items.Cast<object>().Select(Text).DefaultIfEmpty("none")),
        _ => $"{value}",
    };
}
