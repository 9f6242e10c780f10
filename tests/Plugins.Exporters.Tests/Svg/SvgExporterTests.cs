using System.Text;
using System.Xml.Linq;
using PoissonPlatform.Charts;
using PoissonPlatform.Plugins.Exporters.Svg;

namespace PoissonPlatform.Plugins.Exporters.Tests.Svg;

public class SvgExporterTests
{
    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    [Fact]
    public void The_summary_has_a_histogram_of_each_output_and_owns_up_to_what_it_cannot_draw()
    {
        var texts = Texts(XElement.Parse(Example.Text(new SvgExporter(), ExportContent.Summary)));
        Assert.Subset(texts, new HashSet<string> { "size", "mean 54.5", "deterministic 318.5", "=1+1 (2 values not finite)" });
    }

    [Fact]
    public void Series_have_bands_paths_and_a_phase_plane_under_names_that_stay_text()
    {
        var texts = Texts(XElement.Parse(Example.Text(new SvgExporter(), ExportContent.Paths)));
        Assert.Subset(texts, new HashSet<string> { "95%", "2 paths", "deterministic", $"{Example.Markup} against S[a,b]" });
    }

    [Fact]
    public void What_XML_cannot_hold_is_replaced() =>
        Assert.Contains("a\uFFFD\uFFFDb", Texts(Draw(new Chart("a\0\ud800b", []))));

    [Fact]
    public void Points_fall_where_their_axes_say()
    {
        var panel = new Panel("", new Axis("") { Min = 0, Max = 4 }, new Axis("") { Logarithmic = true, Min = 1, Max = 1000 },
            [new Points([new(0, 1), new(4, 1000), new(1, 10), new(2, 0), new(double.NaN, 5)])]);
        var dots = Draw(new Chart("", [panel])).Descendants(Svg + "circle")
            .Select(dot => (X: (double)dot.Attribute("cx")!, Y: (double)dot.Attribute("cy")!)).ToList();
        Assert.Equal(3, dots.Count);
        Assert.Equal((0, 0), (dots[0].X, dots[1].Y));
        Assert.Equal(dots[1].X / 4, dots[2].X, 0.02);
        Assert.Equal(dots[0].Y * 2 / 3, dots[2].Y, 0.02);
    }

    [Fact]
    public void A_long_line_is_thinned_but_keeps_its_spike_and_its_gap()
    {
        ImmutableArray<double> x = [.. Enumerable.Range(0, 100_000).Select(i => (double)i)];
        var line = new Line(x, [.. x.Select(i => i == 31_234 ? 1 : i == 70_000 ? double.NaN : 0)]);
        var svg = Draw(new Chart("", [new Panel("", new Axis(""), new Axis("") { Max = 1 }, [line])]));
        var data = svg.Descendants(Svg + "path").Last().Attribute("d")!.Value;
        Assert.InRange(data.Length, 1, 60_000);
        Assert.Equal((2, 1), (data.Count('M'), data.Split(' ').Count(point => point.EndsWith(",0", StringComparison.Ordinal))));
    }

    [Fact]
    public void No_value_puts_anything_but_numbers_in_a_coordinate()
    {
        ImmutableArray<double> odd = [double.NaN, double.PositiveInfinity, double.MinValue, 0, double.Epsilon, double.MaxValue];
        var panels =
            from a in odd
            from b in odd
            from axis in new Axis[] { new(""), new("") { Logarithmic = true }, new("") { Min = a, Max = b } }
            select new Panel("", axis, axis,
            [
                new Line([a, b], [b, a]), new Ribbon([a, b], [a, a], [b, b]), new Bars([new(new(a, b), new(b, a))]),
                new Points([new(a, b, new(a, b), new(b, a))]), new ReferenceLine(a), new ReferenceLine(b, Vertical: true),
            ]);
        Assert.DoesNotMatch("NaN|Infinity|∞", Draw(new Chart("", [.. panels])).ToString());
    }

    private static HashSet<string> Texts(XElement svg) => [.. svg.Descendants(Svg + "text").Select(text => text.Value)];

    private static XElement Draw(Chart chart)
    {
        using var stream = new MemoryStream();
        new SvgExporter().Write(chart, stream);
        return XElement.Parse(Encoding.UTF8.GetString(stream.ToArray()));
    }
}
