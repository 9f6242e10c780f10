using PoissonPlatform.Plugins.Exporters.Tables;

namespace PoissonPlatform.Plugins.Exporters.Parquet;

/// <summary>Writes the tables of the CSV exporter in Apache Parquet.</summary>
public sealed class ParquetExporter : IExporter
{
    public string Name => "parquet";

    public string Description => "Tidy tables in Apache Parquet, compressed with Snappy.";

    public ImmutableArray<string> Extensions => [".parquet"];

    public string MediaType => "application/vnd.apache.parquet";

    public ImmutableArray<ExportContent> Contents => ExportRequests.AllContents;

    public IExport Begin(Stream output, ExportRequest request)
    {
        request.Check(this);
        return TidyTables.Begin(request, columns => new ParquetTable(output, request.Content, columns));
    }
}
