using System.CommandLine;
using System.Text.Json;
using PoissonPlatform.Host.Plugins;
using PoissonPlatform.Host.Terminal;

namespace PoissonPlatform.Host.CommandLine;

/// <summary>What a one-shot verb works with.</summary>
internal sealed class Invocation(ParseResult parsed, PluginCatalog catalog, Task<IServiceProvider> services,
    CancellationToken stopping)
{
    public ParseResult Parsed { get; } = parsed;

    /// <summary>Whether standard output is for one JSON object, not for a person.</summary>
    public bool Json { get; init; }

    /// <summary>The catalog, still empty unless <see cref="Lease"/> has been used.</summary>
    public PluginCatalog Catalog { get; } = catalog;

    /// <summary>The plugins, loaded on first use. Each refusal is a warning.</summary>
    public PluginLease Lease => field ??= Load();

    /// <summary>
    /// Cancelled by Ctrl-C or SIGTERM. Once it has been read, those signals no longer kill the process outright.
    /// </summary>
    public CancellationToken Stopping
    {
        get
        {
            services.Wait(stopping);
            return stopping;
        }
    }

    /// <summary>Prints one object, whose properties <paramref name="write"/> writes.</summary>
    public static void PrintJson(Action<Utf8JsonWriter> write)
    {
        using var output = Console.OpenStandardOutput();
        using (var json = new Utf8JsonWriter(output, new() { Indented = true }))
        {
            json.WriteStartObject();
            write(json);
            json.WriteEndObject();
        }

        output.WriteByte((byte)'\n');
    }

    private PluginLease Load()
    {
        foreach (var change in Catalog.Refresh())
        {
            if (change.Outcome == PluginOutcome.Refused)
                Messages.Warning($"The plugin '{change.Name}' was refused. {change.Detail}");
        }

        return Catalog.Lease();
    }
}
