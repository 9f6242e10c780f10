using System.Globalization;
using PoissonPlatform.Plugins.Exporters.Csv;

namespace PoissonPlatform.Plugins.Exporters.Tests;

public class EveryExporterTests
{
    private static readonly PluginSet Plugins = PluginSet.From(typeof(CsvExporter).Assembly);

    public static TheoryData<string> All => [.. Plugins.All<IExporter>().Select(exporter => exporter.Name)];

    public static TheoryData<string> OfPaths =>
        [.. Plugins.All<IExporter>().Where(exporter => exporter.Contents.Contains(ExportContent.Paths)).Select(exporter => exporter.Name)];

    [Theory]
    [MemberData(nameof(All))]
    public void The_culture_changes_no_byte(string name)
    {
        var exporter = Plugins.Find<IExporter>(name)!;
        var invariant = exporter.Contents.Select(content => Example.Bytes(exporter, content)).ToList();
        var (usual, odd) = (CultureInfo.CurrentCulture, (CultureInfo)CultureInfo.InvariantCulture.Clone());
        odd.NumberFormat = new() { NumberDecimalSeparator = ",", NumberGroupSeparator = ".", NegativeSign = "~", NaNSymbol = "?" };
        CultureInfo.CurrentCulture = odd;
        try
        {
            Assert.Equal(invariant, exporter.Contents.Select(content => Example.Bytes(exporter, content)));
        }
        finally
        {
            CultureInfo.CurrentCulture = usual;
        }
    }

    [Theory]
    [MemberData(nameof(All))]
    public void Series_without_a_grid_are_refused_before_the_run(string name)
    {
        var request = new ExportRequest(ExportContent.Series, Example.Shape with { Grid = [] });
        Assert.Contains("--every", Assert.Throws<ModelException>(() => Plugins.Find<IExporter>(name)!.Begin(Stream.Null, request)).Message);
    }

    [Theory]
    [MemberData(nameof(OfPaths))]
    public void Paths_reach_the_stream_as_they_come(string name)
    {
        using var stream = new MemoryStream();
        using var export = Plugins.Find<IExporter>(name)!.Begin(stream, new ExportRequest(ExportContent.Paths, Example.Shape));
        for (var i = 0; i < 200_000; i++) export.Add(i, [], [i, 1, 2, 3, 4, 5]);
        var beforeTheEnd = stream.Length;
        export.Finish(Example.Result);
        Assert.InRange(beforeTheEnd, 0.7 * stream.Length, stream.Length);
    }
}
