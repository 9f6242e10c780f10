using PoissonPlatform.Host.Plugins;

namespace PoissonPlatform.Host.Runs;

/// <summary>A file that the user asked for.</summary>
/// <param name="Option">The option that named it, for messages.</param>
/// <param name="Path">Its path as typed.</param>
/// <param name="Content">What it is to hold, or null for what suits the run and the format.</param>
internal sealed record Destination(string Option, string Path, ExportContent? Content)
{
    /// <summary>The exporter that its ending picks, with what that is to write, or a <see cref="ModelException"/>.</summary>
    public (IExporter Exporter, ExportContent Content) Choose(PluginLease lease, bool hasGrid)
    {
        var claimants = lease.Preferred<IExporter>()
            .Where(exporter => exporter.Extensions.Any(ending => Path.EndsWith(ending, StringComparison.OrdinalIgnoreCase)))
            .ToList();
        if (claimants.Count == 0) throw Mistake(UnknownEnding(lease));

        foreach (var exporter in claimants)
        {
            foreach (var content in Wanted(exporter, hasGrid).Where(exporter.Contents.Contains))
            {
                if (hasGrid || content is ExportContent.Summary or ExportContent.Replications) return (exporter, content);
                throw Mistake($"{Word(content)} need a grid of times. Add --every, such as --every 1.");
            }
        }

        throw Mistake(
            $"the exporter '{claimants[0].Name}' writes only {string.Join(" and ", claimants[0].Contents.Select(Word))}.");
    }

    public ModelException Mistake(string cause) => new($"{Option} {Path}: {cause}");

    private static string Word(ExportContent content) =>
        content == ExportContent.Summary ? "summaries" : content.ToString().ToLowerInvariant();

    // The JSON summary is the object of --json, which holds the series too.
    private ExportContent[] Wanted(IExporter exporter, bool hasGrid) =>
        Content is { } asked ? [asked]
        : hasGrid && exporter.Name != Exports.Json
            ? [ExportContent.Series, ExportContent.Summary, ExportContent.Paths, ExportContent.Replications]
        : [ExportContent.Summary, ExportContent.Replications, ExportContent.Series, ExportContent.Paths];

    private string UnknownEnding(PluginLease lease)
    {
        var endings = lease.Preferred<IExporter>().SelectMany(exporter => exporter.Extensions).Distinct()
            .Order(StringComparer.Ordinal).ToList();
        var ending = System.IO.Path.GetExtension(Path);
        var cause = ending == ""
            ? "it has no ending to pick a format by."
            : $"no exporter writes '{ending}' files.{Spelling.Suggest(ending, endings)}";
        return endings.Count == 0 ? "no exporter is loaded." : $"{cause} The endings are {string.Join(", ", endings)}.";
    }
}
