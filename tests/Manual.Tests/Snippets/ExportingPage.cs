using System.Text;
using PoissonPlatform.Charts;
using PoissonPlatform.Examples;
using PoissonPlatform.Kernel;
using PoissonPlatform.Plugins.Exporters.Csv;

namespace PoissonPlatform.Manual.Tests.Snippets;

public sealed class ExportingPage : IDisposable
{
    private readonly PluginSet plugins = BuiltIn.Plugins;
    private readonly MemoryStream stream = new();

    private string Written => Encoding.UTF8.GetString(stream.ToArray());

    public void Dispose() => stream.Dispose();

    [Fact]
    public void The_chart_is_drawn()
    {
        var panel = new Panel("Mean size by step", new Axis("dt") { Logarithmic = true }, new Axis("size"),
        [
            new Points([new(0.1, 54.9, new(54.1, 55.7)), new(1, 60.2, new(59.3, 61.1))]) { Label = "simulated" },
            new ReferenceLine(54.1) { Label = "exact", Colour = 1 },
        ]);
        plugins.Require<IChartWriter>("svg", "chart writer").Write(new Chart("Step study", [panel]), stream);

        Assert.Contains(">Mean size by step<", Written, StringComparison.Ordinal);
    }

    [Fact]
    public void An_export_that_is_the_sink_gets_a_row_for_each_replication()
    {
        var simulation = Simulation.Prepare(new DecayModel().Build(), new() { Replications = 5, Seed = 1 }, plugins);
        using var export = new CsvExporter().Begin(stream, new ExportRequest(ExportContent.Replications, simulation.Shape));
        export.Finish(simulation.Run(new RunControl { Sink = export }));

        Assert.Equal(1 + 5, Written.Count(letter => letter == '\n'));
    }
}
