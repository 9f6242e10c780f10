using System.Buffers;
using System.Globalization;
using System.Text;
using PoissonPlatform.Plugins.Exporters.Tables;

namespace PoissonPlatform.Plugins.Exporters.Csv;

/// <summary>RFC 4180 in UTF-8, with line feeds. Numbers have the fewest digits that read back the same.</summary>
internal sealed class CsvTable : ITableWriter
{
    private const int LongestNumber = 32;

    // Semicolons and tabs separate cells in some locales' spreadsheets, so they are quoted too.
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",\"\r\n;\t");
    private static readonly SearchValues<char> StartFormula = SearchValues.Create("=+-@＝＋－＠");

    private readonly Spool spool;
    private bool inRow;

    public CsvTable(Stream output, ImmutableArray<Column> columns)
    {
        spool = new Spool(output);
        foreach (var column in columns) Text(column.Name);
        EndRow();
    }

    public void Text(string value)
    {
        StartCell();
        if (value.AsSpan().TrimStart() is [var first, ..] && StartFormula.Contains(first)) value = "'" + value;
        if (value.AsSpan().ContainsAny(NeedQuotes)) value = $"\"{value.Replace("\"", "\"\"")}\"";
        Encoding.UTF8.GetBytes(value, spool);
    }

    public void Whole(long value) => Number(value);

    public void Real(double? value)
    {
        if (value is not { } real) StartCell();
        else if (ExactWhole.Of(real) is { } whole) Number(whole);
        else Number(real);
    }

    public void EndRow()
    {
        spool.Put('\n');
        inRow = false;
    }

    public void Finish(RunResult result) => spool.Flush();

    public void Dispose()
    {
    }

    private void Number<T>(T value) where T : IUtf8SpanFormattable
    {
        StartCell();
        value.TryFormat(spool.GetSpan(LongestNumber), out var written, default, CultureInfo.InvariantCulture);
        spool.Advance(written);
    }

    private void StartCell()
    {
        if (inRow) spool.Put(',');
        inRow = true;
    }
}
