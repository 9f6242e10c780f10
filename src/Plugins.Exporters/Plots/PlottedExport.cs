namespace PoissonPlatform.Plugins.Exporters.Plots;

/// <summary>One replication's values along the grid, for each recorded name that is plotted.</summary>
internal sealed class SamplePath : Dictionary<string, ImmutableArray<double>>;

/// <summary>An export that draws when the run ends. Of the paths it keeps the first few, so its memory is bounded.</summary>
internal sealed class PlottedExport(ExportRequest request, Action<RunResult, IReadOnlyList<SamplePath>> draw) : IExport
{
    private const int MostPaths = 10;

    private readonly List<SamplePath> paths = [];

    public static ImmutableArray<ExportContent> Contents => [ExportContent.Summary, ExportContent.Series, ExportContent.Paths];

    public void Add(long replication, ReadOnlySpan<double> outputs, ReadOnlySpan<double> path)
    {
        if (request.Content != ExportContent.Paths || paths.Count == MostPaths) return;
        var (names, times) = (request.Shape.Recorded, request.Shape.Grid.Length);
        var sample = new SamplePath();
        for (var column = 0; column < Math.Min(names.Length, RunChart.MostPanels); column++)
        {
            var values = ImmutableArray.CreateBuilder<double>(times);
            for (var time = 0; time < times; time++) values.Add(path[time * names.Length + column]);
            sample[names[column]] = values.MoveToImmutable();
        }

        paths.Add(sample);
    }

    public void Finish(RunResult result) => draw(result, paths);

    public void Dispose()
    {
    }
}
