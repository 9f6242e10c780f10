using PoissonPlatform.Charts;
using PoissonPlatform.Plugins.Exporters.Svg;

namespace PoissonPlatform.Plugins.Exporters.Html;

/// <summary>The frame and style of a page.</summary>
internal static class Page
{
    private const string Head = """
        <!DOCTYPE html>
        <html lang="en"><head><meta charset="utf-8"/>
        <meta name="viewport" content="width=device-width, initial-scale=1"/>
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'"/>
        <style>
        body { font: 15px/1.45 Helvetica, Arial, sans-serif; color: #222; background: #fff;
          max-width: 1320px; margin: 0 auto; padding: 24px }
        h1 { margin: 0 } h2 { margin: 32px 0 8px; font-size: 19px }
        h1, p, li { overflow-wrap: anywhere } p { color: #555; margin: 4px 0 }
        .warnings { border-left: 4px solid #e69f00; background: #fff7e6; margin: 20px 0; padding: 10px 10px 10px 30px }
        .wide { overflow-x: auto }
        table { border-collapse: collapse; font-variant-numeric: tabular-nums }
        th, td { padding: 4px 12px; border-bottom: 1px solid #e6e6e6; text-align: right; white-space: nowrap }
        thead th { border-color: #555 }
        tr > :first-child, .settings tr > * { text-align: left; white-space: normal }
        .panels { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(400px, 100%), 1fr)); align-items: start }
        .panels > svg { width: 100%; height: auto; break-inside: avoid }
        </style>
        """;

    public static void Write(Stream output, string title, string caption, Action<Markup> body)
    {
        using var html = new Markup(output);
        html.Literal(Head);
        html.Line($"<title>{title}</title></head><body><main><h1>{title}</h1><p>{caption}</p>");
        body(html);
        html.Literal("</main></body></html>");
    }

    /// <summary>Each panel as an image of its own, so that the grid follows the window's width.</summary>
    public static void Panels(Markup html, Chart chart)
    {
        html.Literal("""<div class="panels">""");
        foreach (var panel in chart.Panels)
        {
            var drawing = new PanelDrawing(panel, SvgExporter.PanelWidth);
            html.Line($"""<svg viewBox="0 0 {SvgExporter.PanelWidth} {drawing.Height}" role="img" aria-label="{panel.Title}">""");
            drawing.Draw(html, 0, 0);
            html.Literal("</svg>");
        }

        html.Literal("</div>");
    }
}
