using PoissonPlatform.Host.Plugins;
using PoissonPlatform.Studies;

namespace PoissonPlatform.Host.Studies;

/// <summary>One way to write a study's report.</summary>
internal sealed record ReportFormat(string Name, string MediaType, ImmutableArray<string> Endings, Action<Report, Stream> Write)
{
    /// <summary>JSON, Markdown, and the plot by each chart writer.</summary>
    public static List<ReportFormat> All(PluginLease lease) =>
    [
        new("json", "application/json", [".json"], ReportView.WriteJson),
        new("markdown", "text/markdown; charset=utf-8", [".md"], ReportView.WriteMarkdown),
        .. lease.Preferred<IChartWriter>().Select(writer =>
            new ReportFormat(writer.Name, writer.MediaType, writer.Extensions, (report, output) =>
                writer.Write(report.Chart, output))),
    ];
}
