using PoissonPlatform.Plugins.Exporters.Documents;
using PoissonPlatform.Plugins.Exporters.Tables;

namespace PoissonPlatform.Plugins.Exporters.MessagePack;

/// <summary>Writes the values of the JSON exporter in MessagePack.</summary>
public sealed class MessagePackExporter : IExporter
{
    public string Name => "msgpack";

    public string Description => "MessagePack: the whole result as one map, or a stream of rows.";

    public ImmutableArray<string> Extensions => [".msgpack", ".mpk"];

    public string MediaType => "application/vnd.msgpack";

    public ImmutableArray<ExportContent> Contents => ExportRequests.AllContents;

    public IExport Begin(Stream output, ExportRequest request)
    {
        request.Check(this);
        var spool = new Spool(output);
        if (request.IsOfRows())
            return TidyTables.Begin(request, columns => new MessagePackTable(spool, request.Content, columns));
        return new ResultExport(result =>
        {
            spool.Pack(ResultDocument.Of(result, request.Content));
            spool.Flush();
        });
    }
}
