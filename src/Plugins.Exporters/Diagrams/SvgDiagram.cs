using System.Globalization;
using PoissonPlatform.Plugins.Exporters.Diagrams;
using PoissonPlatform.Plugins.Exporters.Svg;

namespace PoissonPlatform.Plugins.Exporters;

/// <summary>
/// Draws a model's stocks and flows as SVG. It uses no style or script, so a strict content security policy allows it.
/// </summary>
public sealed class SvgDiagram : IModelWriter
{
    private const int MostArrows = 600;

    /// <inheritdoc/>
    public string Name => "diagram";

    /// <inheritdoc/>
    public string Description => "A stock-and-flow diagram with an automatic layout, showing each part's mechanism";

    /// <inheritdoc/>
    public ImmutableArray<string> Extensions => [".svg"];

    /// <inheritdoc/>
    public void Write(Model model, Stream output)
    {
        var diagram = Sketcher.Of(model);
        if (Math.Max(diagram.Arrows.Count, diagram.Parts.Count) > MostArrows)
        {
            throw new ModelException(
                $"The diagram has {diagram.Parts.Count} parts and {diagram.Arrows.Count} arrows, past the limit of "
                + $"{MostArrows} of each for a layout. Write it as DOT, and lay it out with Graphviz.");
        }

        var layout = Layout.Of(diagram, PartDrawing.Measure);
        var (width, height) = (Math.Ceiling(layout.Size.X), Math.Ceiling(layout.Size.Y));
        using var svg = new Markup(output);
        svg.Line($"""<svg xmlns="http://www.w3.org/2000/svg" class="diagram" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="{Lettering.Size}" text-anchor="middle">""");
        svg.Line($"""<title>{diagram.Title}</title><rect class="paper" width="100%" height="100%" fill="#fff"/>""");
        foreach (var (i, arrow) in diagram.Arrows.Index().Reverse()) Draw(svg, diagram, arrow, layout, layout.Routes[i]);
        foreach (var (part, centre) in diagram.Parts.Zip(layout.Centres))
        {
            var (kind, mechanism) = (part.Shape.ToString().ToLowerInvariant(), part.Mechanism.ToString().ToLowerInvariant());
            var line = part.Line?.ToString(CultureInfo.InvariantCulture) ?? "";
            if (part.Shape == Shape.Cloud) svg.Line($"""<g class="cloud" transform="translate({centre.X} {centre.Y})">""");
            else svg.Line(
                $"""<g class="part" data-name="{part.Name}" data-line="{line}" data-kind="{kind}" data-mechanism="{mechanism}" transform="translate({centre.X} {centre.Y})"><title>{part.Label}</title>""");
            PartDrawing.Draw(svg, part);
            svg.Literal("</g>");
        }

        svg.Literal("</svg>");
    }

    private static void Draw(Markup svg, Diagram diagram, Arrow arrow, Layout layout, Spot[] route)
    {
        var (from, to) = (diagram.Parts[arrow.From], diagram.Parts[arrow.To]);
        var (leaves, enters) = (arrow.IsPipe && from.Shape == Shape.Valve, arrow.IsPipe && to.Shape == Shape.Valve);
        var colour = Diagram.Colour(arrow.IsPipe ? (enters ? to : from).Mechanism : Mechanism.None);
        if (leaves) route = Joined(route, layout.Centres[arrow.From], PartDrawing.Measure(from));
        if (enters)
            route = [.. Joined([.. Enumerable.Reverse(route)], layout.Centres[arrow.To], PartDrawing.Measure(to)).Reverse()];

        var head = enters ? 0 : arrow.IsPipe ? 10.0 : 6;
        var (tip, before) = (route[^1], route.LastOrDefault(point => Distance(point, route[^1]) >= head + 1, route[0]));
        var length = Math.Max(Distance(tip, before), 1e-9);
        var (dx, dy) = (head * (tip.X - before.X) / length, head * (tip.Y - before.Y) / length);
        var neck = new Spot(tip.X - dx, tip.Y - dy);
        var points = string.Join(' ', route.Take(Array.LastIndexOf(route, before) + 1).Append(neck)
            .Select(point => string.Create(CultureInfo.InvariantCulture, $"{point.X:0.#},{point.Y:0.#}")));

        svg.Line($"""<g class="{(arrow.IsPipe ? "pipe" : "influence")}" opacity="{(arrow.IsPipe ? 1 : 0.7)}">""");
        svg.Line($"""<polyline points="{points}" fill="none" stroke="{colour}" stroke-width="{(arrow.IsPipe ? 3 : 1)}" stroke-linejoin="round" stroke-linecap="round"/>""");
        if (head > 0)
            svg.Line($"""<path d="M{tip.X} {tip.Y}L{neck.X + dy / 2} {neck.Y - dx / 2}L{neck.X - dy / 2} {neck.Y + dx / 2}z" fill="{colour}"/>""");
        svg.Literal("</g>");
    }

    /// <summary>A route from a valve's box, bent to start where the valve's own pipe ends.</summary>
    private static Spot[] Joined(Spot[] route, Spot centre, Spot size) =>
        [new Spot(centre.X + Math.CopySign(size.X / 2, route[0].X - centre.X), centre.Y),
            .. route.Skip(1).SkipLast(1).SkipWhile(p => Distance(p, route[0]) < 12), route[^1]];

    private static double Distance(Spot a, Spot b) => double.Hypot(a.X - b.X, a.Y - b.Y);
}
