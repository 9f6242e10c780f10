using PoissonPlatform.Charts;
using PoissonPlatform.Plugins.Exporters.Plots;

namespace PoissonPlatform.Plugins.Exporters.Html;

/// <summary>Writes a run's report, or any chart, as one page that needs no other file, no script and no network.</summary>
public sealed class HtmlExporter : IExporter, IChartWriter
{
    public string Name => "html";

    public string Description => "A report in one HTML file that opens offline.";

    public ImmutableArray<string> Extensions => [".html", ".htm"];

    public string MediaType => "text/html";

    public ImmutableArray<ExportContent> Contents => PlottedExport.Contents;

    public IExport Begin(Stream output, ExportRequest request)
    {
        request.Check(this);
        return new PlottedExport(request, (result, paths) =>
            Page.Write(output, result.Model, RunChart.Account(result), html => new Report(html, result).Write(paths)));
    }

    public void Write(Chart chart, Stream output) =>
        Page.Write(output, chart.Title, chart.Caption, html => Page.Panels(html, chart));
}
