using PoissonPlatform.Charts;
using PoissonPlatform.Plugins.Exporters.Plots;

namespace PoissonPlatform.Plugins.Exporters.Svg;

/// <summary>Draws a run's plots, or any chart, as one SVG image with its panels in a grid.</summary>
public sealed class SvgExporter : IExporter, IChartWriter
{
    internal const string Fonts = "Helvetica, Arial, sans-serif";
    internal const double PanelWidth = 440;

    public string Name => "svg";

    public string Description => "Plots as an SVG image: histograms, bands over time, and phase planes.";

    public ImmutableArray<string> Extensions => [".svg"];

    public string MediaType => "image/svg+xml";

    public ImmutableArray<ExportContent> Contents => PlottedExport.Contents;

    public IExport Begin(Stream output, ExportRequest request)
    {
        request.Check(this);
        return new PlottedExport(request, (result, paths) => Write(RunChart.Of(result, request.Content, paths), output));
    }

    public void Write(Chart chart, Stream output)
    {
        var columns = chart.Panels.Length switch { <= 1 => 1, 2 or 4 => 2, _ => 3 };
        var panelWidth = columns == 1 ? 720 : PanelWidth;
        var rows = chart.Panels.Select(panel => new PanelDrawing(panel, panelWidth)).Chunk(columns).ToList();
        var width = columns * panelWidth;
        var heading = Lettering.Shorten(chart.Title, width - 24, 19);
        var caption = Lettering.Wrap(chart.Caption, width - 24);
        var y = 40.0 + 16 * caption.Count;
        var height = y + rows.Sum(row => row.Max(panel => panel.Height));

        using var svg = new Markup(output);
        svg.Line($"""<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" """
            + $"""font-family="{Fonts}" role="img"><title>{chart.Title}</title><desc>{chart.Caption}</desc>""");
        svg.Literal("""<rect width="100%" height="100%" fill="#fff"/>""");
        svg.Line($"""<text x="12" y="28" font-size="18" font-weight="bold">{heading}</text>""");
        foreach (var (i, line) in caption.Index())
            svg.Line($"""<text x="12" y="{47 + 16 * i}" font-size="{Lettering.Size}" fill="{Palette.Muted}">{line}</text>""");
        foreach (var row in rows)
        {
            foreach (var (i, panel) in row.Index()) panel.Draw(svg, i * panelWidth, y);
            y += row.Max(panel => panel.Height);
        }

        svg.Literal("</svg>");
    }
}
