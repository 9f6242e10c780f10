namespace PoissonPlatform;

/// <summary>Tells a sheet's titles and headings from its data. A bad first value must not vanish as a heading.</summary>
internal static class SheetHeadings
{
    private const int MostTitleRows = 20;

    public static (List<Cell> Header, List<List<Cell>> Data, Problem? Doubt) Separate(List<List<Cell>> rows, Place start)
    {
        var first = BelowNotes(rows) ?? Enumerable.Range(0, rows.Count).FirstOrDefault(i => HoldsData(rows, i), -1);
        if (first < 0) throw new ModelException("The file holds no numbers.", rows.LastOrDefault()?[0].Place ?? start);
        var data = rows[first..];
        if (first == 0 || IsTitle(rows[first - 1], data)) return ([], data, null);

        var header = rows[first - 1];
        if (data.Find(row => row.Skip(header.Count).Any(cell => cell.IsNumber)) is { } wide)
        {
            throw new ModelException(
                $"This row has {wide.Count} cells, but there are {header.Count} headings. A number with a comma needs quotes.",
                wide[header.Count].Place);
        }

        var suspect = first > 1 && rows[first - 2].Count == header.Count ? header.Find(c => c.Text.Any(char.IsDigit)) : null;
        return (header, data, suspect is null ? null : new Problem($"'{suspect.Text}' is read as a heading.", suspect.Place));
    }

    // Notes such as "Year, 2020" may stand above the headings of rows that begin with numbers.
    private static int? BelowNotes(List<List<Cell>> rows) =>
        rows.FindIndex(row => row[0].IsNumber) is > 0 and <= MostTitleRows and var numbered
        && rows[numbered - 1].Count >= Math.Max(2, rows[numbered].Count)
        && !rows[numbered - 1].Exists(cell => cell.IsNumber || cell.IsMissing || IsFailedNumber(cell))
            ? numbered
            : null;

    private static bool HoldsData(List<List<Cell>> rows, int i)
    {
        var row = rows[i];
        if (row.Exists(cell => cell.IsNumber)) return true;
        if (row is [var lone] && (IsFailedNumber(lone) || (char.IsAsciiDigit(lone.Text[0]) && !lone.Text.Contains(' '))))
            return true;
        var belowHeadings = i > 0 && rows[i - 1].Count(cell => cell.Text != "") > 1;
        return belowHeadings && (row.Count < rows[i - 1].Count || row.Skip(1).Any(IsFailedNumber))
            && i + 1 < rows.Count && rows[i + 1].Count == rows[i - 1].Count && rows[i + 1].Exists(cell => cell.IsNumber);
    }

    private static bool IsFailedNumber(Cell cell) => cell.Text != "" && (cell.IsMissing || cell.Text is ['#', _, ..]
        || cell.Text.TrimStart('-', '+').ToUpperInvariant() is "INF" or "INFINITY" or "∞");

    private static bool IsTitle(List<Cell> row, List<List<Cell>> data) =>
        row.Count(cell => cell.Text != "") == 1 && row.Count < data.Max(each => each.Count);
}
