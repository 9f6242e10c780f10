using PoissonPlatform.Plugins.Exporters.Svg;

namespace PoissonPlatform.Plugins.Exporters.Diagrams;

/// <summary>Draws one part around the origin.</summary>
internal static class PartDrawing
{
    private const double LongestLabel = 170;
    private const double CaptionSize = 10;
    private const double ValveRadius = 9;

    /// <summary>The width and height that it takes.</summary>
    public static Spot Measure(Part part)
    {
        var text = Math.Max(Lettering.Width(Label(part)), Lettering.Width(part.Caption, CaptionSize));
        return part.Shape switch
        {
            Shape.Cloud => new Spot(32, 20),
            Shape.Valve => new Spot(Math.Max(text, 24), 52),
            Shape.Constant => new Spot(text + 8, 18),
            Shape.Formula or Shape.Event => new Spot(text + 24, part.Caption.Length == 0 ? 26 : 36),
            _ => new Spot(Math.Max(text + 36, 76), 48),
        };
    }

    public static void Draw(Markup svg, Part part)
    {
        var (size, colour) = (Measure(part), Diagram.Colour(part.Mechanism));
        var (x, y) = (size.X / 2, size.Y / 2);
        switch (part.Shape)
        {
            case Shape.Cloud:
                svg.Line($"""<path d="M-9 8a6 6 0 0 1-1-12a8 8 0 0 1 15-2a7 7 0 0 1 4 14z" fill="none" stroke="{colour}" stroke-width="1.2"/>""");
                return;
            case Shape.Valve:
                svg.Line($"""<path d="M{-x} 0H{x}" stroke="{colour}" stroke-width="3"/>""");
                svg.Line($"""<path d="M{-ValveRadius} {-ValveRadius}H{ValveRadius}L{-ValveRadius} {ValveRadius}H{ValveRadius}z" fill="{colour}"/>""");
                Text(svg, part, -14, 22);
                return;
            case Shape.Constant:
                break;
            default:
                Box(svg, part, x, y, colour);
                break;
        }

        Text(svg, part, part.Caption.Length == 0 ? 4 : -2, 12);
    }

    private static string Label(Part part) => Lettering.Shorten(part.Label, LongestLabel);

    private static void Box(Markup svg, Part part, double x, double y, string colour)
    {
        double corner = part.Shape switch { Shape.Formula => y, Shape.Level => 12, _ => 2 };
        var (weight, dashes) =
            part.Shape switch { Shape.Formula => (1.0, "none"), Shape.Event => (1.2, "4 3"), _ => (2.0, "none") };
        svg.Line($"""<rect x="{-x}" y="{-y}" width="{2 * x}" height="{2 * y}" rx="{corner}" fill="{colour}" fill-opacity="0.1" stroke="{colour}" stroke-width="{weight}" stroke-dasharray="{dashes}"/>""");
        if (part.Shape == Shape.Stage) svg.Line($"""<path d="M{6 - x} {-y}V{y}M{x - 6} {-y}V{y}" stroke="{colour}"/>""");
        if (part.Shape == Shape.Queue) svg.Line($"""<path d="M{4 - x} {-y}V{y}m4 0V{-y}m4 0V{y}" stroke="{colour}"/>""");
    }

    private static void Text(Markup svg, Part part, double labelY, double captionY)
    {
        var weight = part.Shape <= Shape.Queue ? "bold" : "normal";
        svg.Line($"""<text class="label" y="{labelY}" font-weight="{weight}" fill="{Palette.Ink}">{Label(part)}</text>""");
        if (part.Caption.Length > 0)
            svg.Line($"""<text class="caption" y="{captionY}" font-size="{CaptionSize}" fill="{Palette.Muted}">{part.Caption}</text>""");
    }
}
