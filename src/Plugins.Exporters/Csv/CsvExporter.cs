using PoissonPlatform.Plugins.Exporters.Tables;

namespace PoissonPlatform.Plugins.Exporters.Csv;

/// <summary>Writes tidy tables as comma-separated text.</summary>
public sealed class CsvExporter : IExporter
{
    public string Name => "csv";

    public string Description => "Tidy tables as comma-separated text.";

    public ImmutableArray<string> Extensions => [".csv"];

    public string MediaType => "text/csv";

    public ImmutableArray<ExportContent> Contents => ExportRequests.AllContents;

    public IExport Begin(Stream output, ExportRequest request)
    {
        request.Check(this);
        return TidyTables.Begin(request, columns => new CsvTable(output, columns));
    }
}
