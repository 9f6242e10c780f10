using System.Text.Json;
using PoissonPlatform.Plugins.Exporters.Documents;
using PoissonPlatform.Plugins.Exporters.Tables;

namespace PoissonPlatform.Plugins.Exporters.Json;

/// <summary>One object that holds the header's keys, <c>rows</c> as arrays, and the trailer's keys.</summary>
internal sealed class JsonTable : ITableWriter
{
    private const int RowDepth = 3;

    private readonly Spool spool;
    private readonly Utf8JsonWriter json;

    public JsonTable(Stream output, Map header)
    {
        spool = new Spool(output);
        json = JsonValues.Open(spool);
        json.WriteStartObject();
        json.WriteEntries(header);
        json.WriteStartArray("rows");
    }

    public void Text(string value) => Row().WriteStringValue(value);

    public void Whole(long value) => Row().WriteNumberValue(value);

    public void Real(double? value) => Row().WriteReal(value);

    public void EndRow() => json.WriteEndArray();

    public void Finish(RunResult result)
    {
        json.WriteEndArray();
        json.WriteEntries(ResultDocument.Trailer(result));
        json.WriteEndObject();
        json.Flush();
        spool.Put('\n');
        spool.Flush();
    }

    public void Dispose() => json.Dispose();

    private Utf8JsonWriter Row()
    {
        if (json.CurrentDepth < RowDepth) json.WriteStartArray();
        return json;
    }
}
