using System.CommandLine;
using PoissonPlatform.Host.Runs;

namespace PoissonPlatform.Host.CommandLine;

/// <summary>The options that name files to write. The ending of each picks its exporter.</summary>
internal sealed class ExportOptions
{
    private readonly (Option<string[]> Option, ExportContent? Content)[] options =
    [
        (Files("--out",
            "Write the result in the format of the file's ending: the series with --every, else the summary. Repeatable."), null),
        (Files("--out-summary", "Write the statistics of each output."), ExportContent.Summary),
        (Files("--out-series", "Write the statistics along the grid."), ExportContent.Series),
        (Files("--out-replications", "Write one row of outputs for each replication."), ExportContent.Replications),
        (Files("--out-paths", "Write one row of recorded values for each replication and time."), ExportContent.Paths),
    ];

    public IEnumerable<Option> All => options.Select(pair => pair.Option);

    public List<Destination> Read(ParseResult parsed) =>
        [.. options.SelectMany(pair => (parsed.GetValue(pair.Option) ?? [])
            .Select(path => new Destination(pair.Option.Name, path, pair.Content)))];

    private static Option<string[]> Files(string name, string description) =>
        new(name) { HelpName = "FILE", Description = description };
}
