using MessagePack;
using PoissonPlatform.Plugins.Exporters.Documents;
using PoissonPlatform.Plugins.Exporters.Tables;

namespace PoissonPlatform.Plugins.Exporters.MessagePack;

/// <summary>
/// A header map, an array for each row, and a trailer map, one after another. An enclosing array would have to state its
/// length first, and would make a reader hold every row at once.
/// </summary>
internal sealed class MessagePackTable : ITableWriter
{
    private readonly Spool spool;
    private readonly int width;
    private bool inRow;

    public MessagePackTable(Spool spool, ExportContent content, ImmutableArray<Column> columns)
    {
        (this.spool, width) = (spool, columns.Length);
        spool.Pack(ResultDocument.Header(content, columns));
    }

    public void Text(string value)
    {
        var writer = Cell();
        writer.Write(value);
        writer.Flush();
    }

    public void Whole(long value)
    {
        var writer = Cell();
        writer.Write(value);
        writer.Flush();
    }

    public void Real(double? value)
    {
        var writer = Cell();
        if (value is not { } real) writer.WriteNil();
        else if (ExactWhole.Of(real) is { } whole) writer.Write(whole);
        else writer.Write(real);
        writer.Flush();
    }

    public void EndRow() => inRow = false;

    public void Finish(RunResult result)
    {
        spool.Pack(ResultDocument.Trailer(result));
        spool.Flush();
    }

    public void Dispose()
    {
    }

    private MessagePackWriter Cell()
    {
        var writer = new MessagePackWriter(spool);
        if (!inRow) writer.WriteArrayHeader(width);
        inRow = true;
        return writer;
    }
}
