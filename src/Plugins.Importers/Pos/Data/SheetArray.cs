namespace PoissonPlatform.Plugins.Importers.Pos;

/// <summary>Reads a value for each element of an array from a column, a row, a matrix, or a row for each element.</summary>
internal sealed class SheetArray(DataFiles files, FileSyntax file, Extent extent)
{
    private readonly Sheet sheet = files.Open(file.Path, file.Place, leastColumns: extent.Axes.Length > 1 ? 2 : 1);
    private readonly string[][] axes = extent.Axes;

    public double[] Read()
    {
        var cells = axes.Length switch
        {
            0 => sheet.Rows is [var row] && ValueColumn([]) is { } column ? [row[column]] : null,
            1 => InRow() ?? InColumn(),
            2 when file.Column is null => InMatrix() ?? InLongForm(),
            _ => InLongForm(),
        };
        var choice = file.Column is null && !sheet.Header.IsEmpty && sheet.Width > 1;
        return cells is not null ? [.. cells.Select(sheet.Number)] : throw new ModelException(
            $"'{extent.Head.Text}' needs {Wanted()}, but \"{file.Path}\" has {sheet.Rows.Length} by {sheet.Width} cells."
            + (choice ? " To choose a column, add: column \"HEADING\"." : ""),
            file.Place);
    }

    private string Wanted() => axes.Length switch
    {
        0 => "one value",
        1 => $"one column of {axes[0].Length} values",
        2 => $"{axes[0].Length} by {axes[1].Length} values, or a row for each element",
        _ => $"a row for each element, with its {axes.Length} indices and then its value",
    };

    private int? ValueColumn(int[] labelColumns) => file.Column is { } heading
        ? sheet.Column(heading, file.Place)
        : DataFiles.NumberColumns(sheet).FindAll(column => !labelColumns.Contains(column)) is [var only] ? only : null;

    private IEnumerable<Cell>? InRow()
    {
        if (file.Column is not null || sheet.Rows is not [var row]) return null;
        if (Labels.Match(axes[0], sheet.Header) is { } columns) return columns.Select(column => row[column]);
        return row.Length == axes[0].Length && row[0].IsNumber ? row : null;
    }

    private IEnumerable<Cell>? InColumn()
    {
        var labelled = LabelColumn();
        if (ValueColumn(labelled is { } skipped ? [skipped] : []) is not { } column) return null;
        List<Cell> labels = labelled is { } index && index != column ? [.. sheet.Rows.Select(row => row[index])] : [];
        if (Labels.Match(axes[0], labels) is { } rows) return rows.Select(row => sheet.Rows[row][column]);
        // Numbers that are not the members may just as well be the values.
        var clear = file.Column is not null || !labels.Exists(label => label.IsNumber);
        return clear && sheet.Rows.Length == axes[0].Length ? sheet.Rows.Select(row => row[column]) : null;
    }

    // The column that the dim's name heads, or one with a member's label in it, or else the first.
    private int? LabelColumn()
    {
        if (sheet.Width == 1) return null;
        var members = axes[0].ToHashSet(Labels.Comparer(axes[0]));
        return extent.DimNames.Select(sheet.FindColumn).FirstOrDefault() ?? Enumerable.Range(0, sheet.Width)
            .FirstOrDefault(column => sheet.Rows.Any(row => members.Contains(row[column].Text) && !row[column].IsNumber));
    }

    private IEnumerable<Cell>? InMatrix()
    {
        List<ImmutableArray<Cell>> grid = sheet.Header.IsEmpty ? [.. sheet.Rows] : [sheet.Header, .. sheet.Rows];
        int top = grid.Count - axes[0].Length, left = sheet.Width - axes[1].Length;
        if (top is not (0 or 1) || left is not (0 or 1) || (top == 0 && !sheet.Header.IsEmpty) || !extent.IsFull) return null;

        var rows = left == 0 ? null : Labels.Match(axes[0], [.. grid.Skip(top).Select(row => row[0])]);
        var columns = top == 0 ? null : Labels.Match(axes[1], grid[0][left..]);
        // A spare row or column of numbers is not taken for labels: the matrix may be of the wrong size.
        if (grid[0][0].IsNumber && ((left == 1 && rows is null) || (top == 1 && columns is null))) return null;
        return Enumerable.Range(0, axes[0].Length).SelectMany(i =>
            Enumerable.Range(0, axes[1].Length).Select(j => grid[top + (rows?[i] ?? i)][left + (columns?[j] ?? j)]));
    }

    private IEnumerable<Cell>? InLongForm()
    {
        if (sheet.Width <= axes.Length || sheet.Rows.Length < extent.Elements.Count) return null;
        var order = IndexColumns();
        if (ValueColumn(order) is not { } column) return null;
        List<Cell> labels =
            [.. sheet.Rows.Select(row => row[0] with { Text = string.Join(',', order.Select(index => row[index].Text)) })];
        return Labels.Match(extent.Keys, labels)?.Select(row => sheet.Rows[row][column]);
    }

    // The indices stand in the first columns, in the head's order unless the headings name its dims.
    private int[] IndexColumns()
    {
        int[] named = [.. extent.DimNames.Select(sheet.FindColumn).OfType<int>().Distinct()];
        return named.Length == axes.Length ? named : [.. Enumerable.Range(0, axes.Length)];
    }
}
