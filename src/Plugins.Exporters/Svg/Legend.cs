using PoissonPlatform.Charts;

namespace PoissonPlatform.Plugins.Exporters.Svg;

/// <summary>A sample of each labelled mark beside its label, in rows above the plot so that it hides nothing.</summary>
internal sealed class Legend
{
    private const double RowHeight = 17, Sample = 20, Gap = 12;

    private readonly List<(Mark Mark, string Label, double X, double Y)> entries = [];

    public Legend(IEnumerable<Mark> marks, double width)
    {
        var x = width;
        foreach (var mark in marks.Where(mark => !string.IsNullOrEmpty(mark.Label)).DistinctBy(mark => mark.Label))
        {
            var label = Lettering.Shorten(mark.Label!, width - Sample - 5);
            var length = Sample + 5 + Lettering.Width(label);
            if (x + length > width) (x, Height) = (0, Height + RowHeight);
            entries.Add((mark, label, x, Height - RowHeight / 2));
            x += length + Gap;
        }
    }

    public double Height { get; }

    public void Draw(Markup svg, double left, double top)
    {
        foreach (var entry in entries)
        {
            var (x, y) = (left + entry.X, top + entry.Y);
            if (entry.Mark is Points) PlotArea.Dot(svg, entry.Mark, x + Sample / 2, y);
            else if (entry.Mark is Ribbon or Bars) PlotArea.Fill(svg, entry.Mark, Box(x, y));
            else PlotArea.Stroke(svg, entry.Mark, PathData.Through([(x, y), (x + Sample, y)]));
            svg.Line($"""<text x="{x + Sample + 5}" y="{y + 4}">{entry.Label}</text>""");
        }
    }

    private static string Box(double x, double y) =>
        PathData.Through([(x, y - 5), (x + Sample, y - 5), (x + Sample, y + 5), (x, y + 5)]) + "z";
}
