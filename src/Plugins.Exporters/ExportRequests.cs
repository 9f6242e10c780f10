namespace PoissonPlatform.Plugins.Exporters;

/// <summary>What every exporter checks before the run starts.</summary>
internal static class ExportRequests
{
    public static ImmutableArray<ExportContent> AllContents { get; } = [.. Enum.GetValues<ExportContent>()];

    public static string Word(this Enum choice) => choice.ToString().ToLowerInvariant();

    public static bool IsOfRows(this ExportRequest request) =>
        request.Content is ExportContent.Replications or ExportContent.Paths;

    public static void Check(this ExportRequest request, IExporter exporter)
    {
        if (!exporter.Contents.Contains(request.Content))
        {
            var offered = string.Join(" or ", exporter.Contents.Select(content => content.Word()));
            throw new ModelException($"The {exporter.Name} exporter cannot write {request.Content.Word()}. It writes {offered}.");
        }

        if (request.Content is ExportContent.Series or ExportContent.Paths && request.Shape.Grid.IsEmpty)
            throw new ModelException(
                $"There are no {request.Content.Word()} to export without a grid of times. Give one with --every.");
    }
}
