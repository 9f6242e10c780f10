namespace PoissonPlatform.Plugins.Importers.Pos;

/// <summary>Reads a look-up table from a sheet whose first column holds the first coordinate.</summary>
internal sealed class SheetTable(DataFiles files, FileSyntax file)
{
    private readonly Sheet sheet = files.Open(file.Path, file.Place, leastColumns: 2);
    private int[]? columns;

    public List<TablePoint> Points(Extent extent, int ordinal)
    {
        if (file.Column is { } heading) return Series(sheet.Column(heading, file.Place));
        if (sheet.Width == 2) return Series(ValuesComeFirst(extent.Head.Text) ? 0 : 1);
        if (sheet.Width > 2 && extent.Elements.Count > 1) return Series((columns ??= Columns(extent))[ordinal]);
        if (sheet is { Width: > 2, Header.IsEmpty: true, Rows: [[{ IsNumber: false }, ..], _, ..] }) return Matrix();
        if (sheet.Width > 2 && DataFiles.NumberColumns(sheet) is [0, var only]) return Series(only);
        if (sheet.Width == 3 && (Repeats(0) || Repeats(1)))
            return [.. sheet.Rows.Select(row =>
                new TablePoint(sheet.Number(row[0]), sheet.Number(row[1]), sheet.Number(row[2]), row[0].Place))];
        throw new ModelException(sheet.Width == 1
            ? $"A table needs a column of coordinates and one of values, but \"{file.Path}\" has one column."
            : $"\"{file.Path}\" has {sheet.Width} columns. Say which holds the values, by adding: column \"HEADING\".",
            file.Place);
    }

    private bool Repeats(int column) => sheet.Rows.DistinctBy(row => row[column].Text).Count() < sheet.Rows.Length;

    // Each table of an array has the column that its member heads, or else the next in order.
    private int[] Columns(Extent extent)
    {
        var keys = extent.Keys;
        if (Labels.Match(keys, sheet.Header.IsEmpty ? [] : sheet.Header[1..]) is { } found) return [.. found.Select(i => 1 + i)];
        return sheet.Width == 1 + keys.Count ? [.. Enumerable.Range(1, keys.Count)] : throw new ModelException(
            $"'{extent.Head.Text}' needs {keys.Count} columns of values, but \"{file.Path}\" has {sheet.Width - 1}.", file.Place);
    }

    // A second column headed "time" may be a journey's time by distance, so only the table's own name swaps the two.
    private bool ValuesComeFirst(string name)
    {
        if (sheet.Header is not [var first, var second]) return false;
        if (Spelling.Loose.Equals(first.Text, name)) return true;
        if (second.Text.ToUpperInvariant() is "T" or "TIME")
            files.Warn($"'{name}' is read as {second.Text} by {first.Text}. For the reverse, add: column \"{first.Text}\".",
                file.Place);
        return false;
    }

    private List<TablePoint> Series(int column)
    {
        var x = column > 0 ? 0 : sheet.Width == 2 ? 1 : throw new ModelException(
            $"The first column of \"{file.Path}\" must hold the coordinates, not the values.", file.Place);
        return [.. files.RowsWith(sheet, column)
            .Select(row => new TablePoint(sheet.Number(row[x]), null, sheet.Number(row[column]), row[x].Place))];
    }

    private List<TablePoint> Matrix() =>
    [
        .. from row in sheet.Rows.Skip(1)
           from column in Enumerable.Range(1, sheet.Width - 1)
           select new TablePoint(
               sheet.Number(row[0]), sheet.Number(sheet.Rows[0][column]), sheet.Number(row[column]), row[column].Place),
    ];
}
