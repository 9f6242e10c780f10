using PoissonPlatform.Charts;

namespace PoissonPlatform.Plugins.Exporters.Svg;

/// <summary>Lays out one panel at a given width: title, legend, axes and marks. Its height follows from what it holds.</summary>
internal sealed class PanelDrawing
{
    private const double Edge = 12, TitleHeight = 28, Right = 26, Below = 50, Bleed = 4, CategoryHeight = 20;

    private readonly Panel panel;
    private readonly double width, left, top;
    private readonly Ticks xTicks, yTicks;
    private readonly Legend legend;
    private readonly PlotArea area;

    public PanelDrawing(Panel panel, double width)
    {
        (this.panel, this.width) = (panel, width);
        var extents = panel.Marks.Select(PlotArea.Extent).ToList();
        var roomy = panel.Marks.Any(mark => mark is Points or ReferenceLine { Vertical: true });
        var across = Scale.Covering(panel.X, extents.SelectMany(extent => extent.X), roomy ? 0.04 : 0);
        var up = Scale.Covering(panel.Y, extents.SelectMany(extent => extent.Y), 0.05);

        var height = Math.Max(Math.Round(0.48 * width), CategoryHeight * panel.Y.Categories.Length);
        yTicks = Ticks.Along(up, Math.Max(6, (int)(height / 45)));
        left = Edge + 28 + Math.Clamp(Widest(yTicks), 30, width / 3);
        area = new PlotArea(across, up, width - left - Right, height);
        xTicks = Ticks.Along(across, Math.Max(5, (int)(area.Width / 50)));
        if (Widest(xTicks) * xTicks.Items.Length > 0.85 * area.Width)
            xTicks = Ticks.Along(across, Math.Max(3, (int)(area.Width / 100)));
        legend = new Legend(panel.Marks, width - 2 * Edge);
        top = TitleHeight + legend.Height + 10;
    }

    public double Height => top + area.Height + Below;

    public void Draw(Markup svg, double x, double y)
    {
        svg.Line($"""<g transform="translate({x},{y})" fill="{Palette.Ink}" font-size="{Lettering.Size}">""");
        svg.Line($"<title>{panel.Title}</title>");
        var heading = Lettering.Shorten(panel.Title, width - 2 * Edge, 15);
        svg.Line($"""<text x="{Edge}" y="20" font-size="14" font-weight="bold">{heading}</text>""");
        legend.Draw(svg, Edge, TitleHeight);
        svg.Line($"""<g transform="translate({left},{top})">""");
        DrawHorizontalAxis(svg);
        DrawVerticalAxis(svg);
        svg.Line($"""<path d="M0,0V{area.Height}H{area.Width}" fill="none" stroke="{Palette.Muted}"/>""");

        // A nested viewport clips without an id, so any number of panels can share a page.
        var (wide, tall) = (area.Width + 2 * Bleed, area.Height + 2 * Bleed);
        svg.Line($"""<svg x="{-Bleed}" y="{-Bleed}" width="{wide}" height="{tall}" viewBox="{-Bleed} {-Bleed} {wide} {tall}">""");
        foreach (var mark in panel.Marks) area.Draw(svg, mark);
        svg.Literal("</svg></g></g>");
    }

    private static double Widest(Ticks ticks) => ticks.Items.Select(tick => Lettering.Width(tick.Label)).DefaultIfEmpty().Max();

    private void DrawHorizontalAxis(Markup svg)
    {
        var room = panel.X.Categories.IsEmpty ? width : area.Width / panel.X.Categories.Length;
        var stride = (int)Math.Ceiling(Math.Min(Widest(xTicks) + 4, 48) / room);
        foreach (var (value, label) in xTicks.Items.Where((_, i) => i % stride == 0))
        {
            var (x, shown) = (area.X(value), Lettering.Shorten(label, room * stride - 4));
            svg.Line($"""<path d="M{x},0v{area.Height + 4}" stroke="{Palette.Grid}"/>""");
            svg.Line($"""<text x="{x}" y="{area.Height + 18}" text-anchor="middle" fill="{Palette.Muted}">{shown}</text>""");
        }

        var title = Label(panel.X, xTicks, area.Width);
        svg.Line($"""<text x="{area.Width / 2}" y="{area.Height + 37}" text-anchor="middle">{title}</text>""");
    }

    private void DrawVerticalAxis(Markup svg)
    {
        foreach (var (value, label) in yTicks.Items)
        {
            var shown = Lettering.Shorten(label, width / 3);
            svg.Line($"""<path d="M-4,{area.Y(value)}H{area.Width}" stroke="{Palette.Grid}"/>""");
            svg.Line($"""<text x="-8" y="{area.Y(value) + 4}" text-anchor="end" fill="{Palette.Muted}">{shown}</text>""");
        }

        svg.Line($"""<text transform="translate({Edge + 11 - left},{area.Height / 2}) rotate(-90)" text-anchor="middle">"""
            + $"{Label(panel.Y, yTicks, area.Height + Below)}</text>");
    }

    private static string Label(Axis axis, Ticks ticks, double room) =>
        Lettering.Shorten(axis.Label, Math.Max(40, room - Lettering.Width(ticks.Note))) + ticks.Note;
}
