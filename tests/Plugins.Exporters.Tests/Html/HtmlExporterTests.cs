using System.Xml.Linq;
using PoissonPlatform.Plugins.Exporters.Html;

namespace PoissonPlatform.Plugins.Exporters.Tests.Html;

public class HtmlExporterTests
{
    private const string Title = "</title><i>x</i>";

    // The page is well-formed XML too, which lets a strict parser read it.
    private readonly XDocument page =
        XDocument.Parse(Example.Text(new HtmlExporter(), ExportContent.Summary, Example.Result with { Model = Title }));

    [Fact]
    public void The_report_holds_the_figures_the_plots_and_the_settings()
    {
        var rows = page.Descendants("tr").Select(row => string.Join('|', row.Elements().Select(cell => cell.Value))).ToList();
        Assert.Contains("size|54.5|51.7 to 56.5|318.5|1.25|0|0|1|368|1e15", rows);
        Assert.Contains("=1+1|∞|NaN to NaN|–|NaN|−∞|1|2|3|1e−7", rows);
        Assert.Contains("set|p = 0.0004", rows);
        Assert.Equal(5, page.Descendants("svg").Count(svg => svg.Attribute("role") is not null));
    }

    [Fact]
    public void Names_and_warnings_stay_text()
    {
        Assert.Equal(
            (Title, "Mind <i>this</i>."), (page.Descendants("h1").Single().Value, page.Descendants("li").Single().Value));
        Assert.DoesNotContain(page.Descendants(), element => element.Name.LocalName is "b" or "i");
    }

    [Fact]
    public void It_needs_nothing_from_elsewhere() => Assert.DoesNotMatch(@"<script|src=|href=|url\(|@import", page.ToString());
}
