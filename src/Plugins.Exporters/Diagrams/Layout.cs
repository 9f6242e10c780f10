using Microsoft.Msagl.Core.Geometry;
using Microsoft.Msagl.Core.Geometry.Curves;
using Microsoft.Msagl.Core.Layout;
using Microsoft.Msagl.Layout.Layered;

namespace PoissonPlatform.Plugins.Exporters.Diagrams;

/// <summary>A point of the picture, from its top left corner.</summary>
internal readonly record struct Spot(double X, double Y);

/// <summary>
/// Where everything goes: in layers from left to right, by MSAGL's Sugiyama method, so that pipes run forwards.
/// </summary>
/// <param name="Size">The bottom right corner.</param>
/// <param name="Centres">One for each part.</param>
/// <param name="Routes">For each arrow, a line from its tail to its head.</param>
internal sealed record Layout(Spot Size, Spot[] Centres, Spot[][] Routes)
{
    private const double Margin = 16;
    private const int PointsPerBend = 10;
    private const int PipeWeight = 8;

    public static Layout Of(Diagram diagram, Func<Part, Spot> measure)
    {
        if (diagram.Parts.Count == 0) return new Layout(new Spot(2 * Margin, 2 * Margin), [], []);
        var graph = new GeometryGraph();
        Node[] nodes = [.. diagram.Parts.Select(measure)
            .Select(size => new Node(CurveFactory.CreateRectangle(size.X, size.Y, new Point())))];
        foreach (var node in nodes) graph.Nodes.Add(node);

        var backwards = Backwards(diagram);
        Edge[] edges =
        [
            .. diagram.Arrows.Select((arrow, i) =>
                new Edge(nodes[backwards[i] ? arrow.To : arrow.From],
                    nodes[backwards[i] ? arrow.From : arrow.To]) { Weight = arrow.IsPipe ? PipeWeight : 1 }),
        ];
        // An influence back along a pipe would push that pipe aside, so it stays out of the layout and arches over it.
        var pipes = diagram.Arrows.Where(arrow => arrow.IsPipe).Select(arrow => (arrow.From, arrow.To)).ToHashSet();
        bool Arches(int i) => diagram.Arrows[i] is { IsPipe: false } arrow && pipes.Contains((arrow.To, arrow.From));
        foreach (var edge in edges.Where((_, i) => !Arches(i))) graph.Edges.Add(edge);

        var settings = new SugiyamaLayoutSettings
        {
            Transformation = PlaneTransformation.Rotation(Math.PI / 2),
            LayerSeparation = 44,
            NodeSeparation = 18,
        };
        new LayeredLayout(graph, settings).Run();

        var lines = edges.Select((edge, i) => Points(Arches(i) ? Arch(edge) : edge.Curve))
            .Select((line, i) => (backwards[i] ? line.Reverse() : line).ToArray()).ToArray();
        var box = new Rectangle(lines.SelectMany(line => line)
            .Concat(nodes.SelectMany(n => (Point[])[n.BoundingBox.LeftTop, n.BoundingBox.RightBottom])));
        Spot Place(Point point) => new(point.X - box.Left + Margin, box.Top - point.Y + Margin);
        return new Layout(
            new Spot(box.Width + 2 * Margin, box.Height + 2 * Margin), [.. nodes.Select(n => Place(n.Center))],
                [.. lines.Select(line => line.Select(Place).ToArray())]);
    }

    /// <summary>
    /// The arrows that would close a loop. Pipes come first in a diagram, so it is influences that run backwards.
    /// </summary>
    private static bool[] Backwards(Diagram diagram)
    {
        var onward = diagram.Parts.Select(_ => new List<int>()).ToArray();
        bool Reaches(int from, int to, HashSet<int> seen) =>
            from == to || (seen.Add(from) && onward[from].Exists(next => Reaches(next, to, seen)));
        var backwards = new bool[diagram.Arrows.Count];
        foreach (var (i, (from, to, _)) in diagram.Arrows.Index())
        {
            backwards[i] = Reaches(to, from, []);
            if (from != to) onward[backwards[i] ? to : from].Add(backwards[i] ? from : to);
        }

        return backwards;
    }

    private static CubicBezierSegment Arch(Edge edge)
    {
        static Point Top(Node node, Node other) =>
            new(node.Center.X + Math.CopySign(12, other.Center.X - node.Center.X), node.BoundingBox.Top);
        var (start, end, rise) = (Top(edge.Source, edge.Target), Top(edge.Target, edge.Source), new Point(0, 20));
        return new CubicBezierSegment(start, (3 * start + end) / 4 + rise, (start + 3 * end) / 4 + rise, end);
    }

    private static IEnumerable<Point> Points(ICurve curve) => curve switch
    {
        Curve pieces => pieces.Segments.SelectMany((piece, i) => Points(piece).Skip(i == 0 ? 0 : 1)),
        LineSegment => [curve.Start, curve.End],
        _ => Enumerable.Range(0, PointsPerBend + 1)
            .Select(k => curve[curve.ParStart + (curve.ParEnd - curve.ParStart) * k / PointsPerBend]),
    };
}
