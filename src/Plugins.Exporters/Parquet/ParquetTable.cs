using System.Text;
using Parquet;
using Parquet.Schema;
using PoissonPlatform.Plugins.Exporters.Documents;
using PoissonPlatform.Plugins.Exporters.Json;
using PoissonPlatform.Plugins.Exporters.Tables;

namespace PoissonPlatform.Plugins.Exporters.Parquet;

/// <summary>Gathers rows into columns, and writes them as a row group whenever they hold about a million values.</summary>
internal sealed class ParquetTable(Stream output, ExportContent content, ImmutableArray<Column> columns) : ITableWriter
{
    // The footer has an entry for each column of each group, so a very wide table must not have very short groups.
    private readonly int groupRows = Math.Max(256, (1 << 20) / columns.Length);
    private readonly ColumnBuffer[] buffers = [.. columns.Select(ColumnBuffer.For)];
    private ParquetWriter? writer;
    private int rows, next;

    public void Text(string value) => Put(value);

    public void Whole(long value) => Put(value);

    public void Real(double? value)
    {
        if (columns[next].Kind == ColumnKind.Real) Put(value ?? double.NaN);
        else Put(value);
    }

    public void EndRow()
    {
        next = 0;
        if (++rows == groupRows) Wait(WriteGroup);
    }

    public void Finish(RunResult result) => Wait(async () =>
    {
        if (rows > 0) await WriteGroup();
        var file = await Open();
        file.CustomMetadata = new Dictionary<string, string> { ["poisson"] = Account(result) };
        await file.DisposeAsync();
        await output.FlushAsync();
    });

    // Disposing of the library's writer adds the footer, which would make an abandoned export look whole.
    public void Dispose()
    {
    }

    // The library only has asynchronous methods. Running them on the pool is safe under a caller's synchronisation context.
    private static void Wait(Func<Task> work) => Task.Run(work).GetAwaiter().GetResult();

    private void Put<T>(T value) => ((ColumnBuffer<T>)buffers[next++]).Set(rows, value);

    private async Task<ParquetWriter> Open() =>
        writer ??= await ParquetWriter.CreateAsync(new ParquetSchema(buffers.Select(buffer => buffer.Field)), output);

    private async Task WriteGroup()
    {
        using var group = (await Open()).CreateRowGroup();
        foreach (var buffer in buffers) await buffer.Write(group, rows);
        rows = 0;
    }

    private string Account(RunResult result)
    {
        using var text = new MemoryStream();
        JsonValues.Write(text, [.. ResultDocument.Format(content), .. ResultDocument.Trailer(result)]);
        return Encoding.UTF8.GetString(text.ToArray());
    }
}
