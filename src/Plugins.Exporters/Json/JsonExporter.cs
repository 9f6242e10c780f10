using PoissonPlatform.Plugins.Exporters.Documents;
using PoissonPlatform.Plugins.Exporters.Tables;

namespace PoissonPlatform.Plugins.Exporters.Json;

/// <summary>Writes one JSON object. Its summary is what <c>--json</c> prints.</summary>
public sealed class JsonExporter : IExporter
{
    public string Name => "json";

    public string Description => "One JSON object: the whole result, or streamed rows.";

    public ImmutableArray<string> Extensions => [".json"];

    public string MediaType => "application/json";

    public ImmutableArray<ExportContent> Contents => ExportRequests.AllContents;

    public IExport Begin(Stream output, ExportRequest request)
    {
        request.Check(this);
        return request.IsOfRows()
            ? TidyTables.Begin(request, columns => new JsonTable(output, ResultDocument.Header(request.Content, columns)))
            : new ResultExport(result => JsonValues.Write(output, ResultDocument.Of(result, request.Content)));
    }
}
