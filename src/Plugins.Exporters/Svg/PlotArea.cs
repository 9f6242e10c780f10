using PoissonPlatform.Charts;

namespace PoissonPlatform.Plugins.Exporters.Svg;

/// <summary>The rectangle between a panel's axes, which draws marks. Coordinates count from its top left corner.</summary>
internal sealed class PlotArea(Scale across, Scale up, double width, double height)
{
    public double Width => width;

    public double Height => height;

    /// <summary>The values of a mark that each axis must cover.</summary>
    public static (IEnumerable<double> X, IEnumerable<double> Y) Extent(Mark mark) => mark switch
    {
        Line line => (line.X, line.Y),
        Ribbon ribbon => (ribbon.X, ribbon.Low.Concat(ribbon.High)),
        Points points => (
            points.Items.SelectMany(p => Ends(p.XInterval).Append(p.X)),
            points.Items.SelectMany(p => Ends(p.YInterval).Append(p.Y))),
        Bars bars => (bars.Items.SelectMany(bar => Ends(bar.X)), bars.Items.SelectMany(bar => Ends(bar.Y))),
        ReferenceLine { Vertical: true } line => ([line.At], []),
        _ => ([], [((ReferenceLine)mark).At]),
    };

    public static void Stroke(Markup svg, Mark mark, string data)
    {
        var dashes = mark is Line { Dashed: true } or ReferenceLine { Dashed: true } ? "5 5" : "none";
        var weight = mark.Faint ? 0.8 : mark is Line ? 2 : 1.5;
        svg.Line($"""<path d="{data}" stroke="{Palette.Of(mark)}" stroke-width="{weight}" stroke-dasharray="{dashes}" """
            + $"""opacity="{Palette.Opacity(mark)}" fill="none" stroke-linecap="round" stroke-linejoin="round"/>""");
    }

    public static void Fill(Markup svg, Mark mark, string data) =>
        svg.Line($"""<path d="{data}" fill="{Palette.Of(mark)}" opacity="{Palette.Opacity(mark)}"/>""");

    public static void Dot(Markup svg, Mark mark, double x, double y, double radius = 3.5) =>
        svg.Line($"""<circle cx="{x}" cy="{y}" r="{radius}" fill="{Palette.Of(mark)}" opacity="{Palette.Opacity(mark)}"/>""");

    public double X(double value) => width * across.Share(value);

    public double Y(double value) => height * (up.Axis.Categories.IsEmpty ? 1 - up.Share(value) : up.Share(value));

    public void Draw(Markup svg, Mark mark)
    {
        switch (mark)
        {
            case Line line: Stroke(svg, line, Trace(line)); break;
            case Ribbon ribbon: Fill(svg, ribbon, Outline(ribbon)); break;
            case Bars bars: Fill(svg, bars, string.Concat(bars.Items.Select(Outline))); break;
            case Points points: Draw(svg, points); break;
            case ReferenceLine { Vertical: true } line when across.Shows(line.At):
                Stroke(svg, line, PathData.Through([(X(line.At), height), (X(line.At), 0)]));
                break;
            case ReferenceLine { Vertical: false } line when up.Shows(line.At):
                Stroke(svg, line, PathData.Through([(0, Y(line.At)), (width, Y(line.At))]));
                break;
        }
    }

    private static double[] Ends(Interval? interval) => interval is var (low, high) ? [low, high] : [];

    private static bool IsDefined(Interval interval) => !double.IsNaN(interval.Low) && !double.IsNaN(interval.High);

    private string Trace(Line line) => string.Concat(PathData
        .Stretches(Math.Min(line.X.Length, line.Y.Length), i => across.Shows(line.X[i]) && up.Shows(line.Y[i]))
        .Select(stretch => PathData.Through(stretch.Select(i => (X(line.X[i]), Y(line.Y[i]))))));

    private string Outline(Ribbon ribbon)
    {
        var (x, low, high) = ribbon;
        IEnumerable<(double, double)> Edge(IEnumerable<int> all, ImmutableArray<double> y) => all.Select(i => (X(x[i]), Y(y[i])));
        var count = Math.Min(x.Length, Math.Min(low.Length, high.Length));
        return string.Concat(PathData
            .Stretches(count, i => across.Shows(x[i]) && double.IsFinite(high[i] - low[i]))
            .Select(all => PathData.Through(Edge(all, high).Concat(Edge(all.Reverse(), low))) + "z"));
    }

    private string Outline(Bar bar)
    {
        if (!IsDefined(bar.X) || !IsDefined(bar.Y) || bar.Y.Low == bar.Y.High) return "";
        var (left, right) = (Math.Min(X(bar.X.Low), X(bar.X.High)), Math.Max(X(bar.X.Low), X(bar.X.High)));
        var (top, bottom) = (Math.Min(Y(bar.Y.Low), Y(bar.Y.High)), Math.Max(Y(bar.Y.Low), Y(bar.Y.High)));

        // Neighbours are parted by a hairline, and a rare value keeps a visible bar.
        if (right - left > 4) (left, right) = (left + 0.5, right - 0.5);
        top = Math.Min(top, bottom - 1);
        return PathData.Through([(left, bottom), (left, top), (right, top), (right, bottom)]) + "z";
    }

    private void Draw(Markup svg, Points points)
    {
        foreach (var point in points.Items.Where(point => across.Shows(point.X) && up.Shows(point.Y)))
        {
            var (x, y) = (X(point.X), Y(point.Y));
            if (point.YInterval is { } tall && IsDefined(tall))
                Stroke(svg, points, PathData.Through([(x, Y(tall.Low)), (x, Y(tall.High))]));
            if (point.XInterval is { } wide && IsDefined(wide))
                Stroke(svg, points, PathData.Through([(X(wide.Low), y), (X(wide.High), y)]));
            Dot(svg, points, x, y, points.Items.Length > 100 ? 2 : 3.5);
        }
    }
}
