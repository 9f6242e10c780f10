using System.Text.RegularExpressions;

namespace PoissonPlatform;

/// <summary>
/// A table of numbers in a CSV file, as spreadsheets save one: any encoding, separator and decimal mark, with or without
/// titles and headings. Empty rows and columns and <c>#</c> comments are left out. What is ambiguous is refused.
/// </summary>
public sealed partial class Sheet
{
    private readonly string file;
    private readonly char separator;
    private (bool Point, bool Comma)? marks;

    private Sheet(string file, List<List<Cell>> rows, char separator, Problem? separatorDoubt)
    {
        (this.file, this.separator) = (file, separator);
        var (header, data, doubt) = SheetHeadings.Separate(rows, Place);
        Doubt = separatorDoubt ?? doubt;
        var filled = data.Append(header).SelectMany(row => row.Index()).Where(cell => cell.Item.Text != "");
        int[] used = [.. filled.Select(cell => cell.Index).Distinct().Order()];
        if ((long)used.Length * data.Count > Limits.SheetCells)
            throw new ModelException($"The file passes the limit on cells, {Limits.SheetCells}.", Place);
        Header = header.Count == 0 ? [] : Pick(header, used);
        Rows = [.. data.Select(row => Pick(row, used))];
    }

    /// <summary>The headings, or none. A row that holds a number is never taken for them.</summary>
    public ImmutableArray<Cell> Header { get; }

    /// <summary>The rows below the headings: at least one, and all of one width.</summary>
    public ImmutableArray<ImmutableArray<Cell>> Rows { get; }

    /// <summary>The number of columns.</summary>
    public int Width => Rows[0].Length;

    /// <summary>What the user should be told about how the file was read, if anything.</summary>
    public Problem? Doubt { get; }

    private Place Place => new(file, 1, 1);

    /// <summary>Reads a file, or throws <see cref="ModelException"/> with the place and the cause.</summary>
    /// <param name="file">The file.</param>
    /// <param name="leastColumns">The fewest columns that make sense. With 2, a line such as <c>1,5</c> is two cells.</param>
    public static Sheet Read(ModelFile file, int leastColumns = 1)
    {
        var lines = TextFile.Lines(TextFile.Decode(file)).Select((text, i) => new Place(file.Name, i + 1, 1, text))
            .Where(line => !BlankOrComment().IsMatch(line.LineText!)).Take(Limits.SheetCells + 2).ToList();
        var declared = lines.Count > 0 ? SheetSeparator.Declared(lines[0].LineText!) : null;
        if (declared is not null) lines.RemoveAt(0);
        var (separator, doubt) = declared is null ? SheetSeparator.Infer(lines, leastColumns) : (declared.Value, null);
        return new Sheet(file.Name, new SheetRows(lines, separator).Read(), separator, doubt);
    }

    /// <summary>The column with this heading, or null. Exact spelling counts only where it tells two headings apart.</summary>
    public int? FindColumn(string heading)
    {
        var found = Header.Index().Where(c => Spelling.Loose.Equals(c.Item.Text, heading.Trim())).ToList();
        if (found.Count > 1 && found.FindAll(c => c.Item.Text == heading.Trim()) is [var exact]) return exact.Index;
        return found.Count > 1
            ? throw new ModelException($"Two columns are headed '{heading}'.", found[1].Item.Place)
            : found.Count == 1 ? found[0].Index : null;
    }

    /// <summary>The column with this heading, or a <see cref="ModelException"/> that lists the headings.</summary>
    /// <param name="heading">The heading.</param>
    /// <param name="place">Where it is asked for.</param>
    public int Column(string heading, Place? place = null) => FindColumn(heading) ?? throw new ModelException(
        $"{file} has no column headed '{heading}'.{Spelling.Suggest(heading, Header.Select(cell => cell.Text))} "
        + (Header.IsEmpty ? "It has no headings." : $"It has: {string.Join(", ", Header.Take(30).Select(cell => cell.Text))}."),
        place ?? Place);

    /// <summary>A cell's number, or a <see cref="ModelException"/> if it holds none or could be read in two ways.</summary>
    public double Number(Cell cell) => NumberReading.Of(cell.Text) switch
    {
        { WithPoint: { } point, WithComma: { } comma } when point != comma => UsesPoint(cell) ? point : comma,
        var reading => reading.WithPoint ?? reading.WithComma ?? throw new ModelException(
            cell.IsMissing ? "A number is missing here." : $"'{cell.Text[..Math.Min(cell.Text.Length, 60)]}' is not a number.",
            cell.Place),
    };

    // Only a cell like 1.234 or 1,234 gets here. The sheet's other numbers settle it; failing them, a point is
    // a decimal mark unless semicolons suggest a country where it groups thousands.
    private bool UsesPoint(Cell cell)
    {
        marks ??= Rows.SelectMany(row => row).Select(each => NumberReading.Of(each.Text)).Where(reading => reading.IsNumber)
            .Aggregate((Point: false, Comma: false), (seen, n) =>
                (seen.Point || n.WithComma is null, seen.Comma || n.WithPoint is null));
        var (point, comma) = marks.Value;
        if (point != comma) return point;
        return !point && separator != ';' && cell.Text.Contains('.') ? true : throw new ModelException(
            $"'{cell.Text}' could have a decimal mark or a thousands separator, and the file's other numbers do not tell which. "
            + "Remove the separator, or add a 0 after the decimals.", cell.Place);
    }

    private static ImmutableArray<Cell> Pick(List<Cell> row, int[] columns)
    {
        var last = row[^1].Place;
        return [.. columns.Select(i => i < row.Count ? row[i] : new Cell("", last with { Column = last.LineText!.Length + 1 }))];
    }

    // A spreadsheet's errors, such as #N/A and #DIV/0!, are data. Backticks fence a table that was copied from Markdown.
    [GeneratedRegex(@"^\s*($|```|#(?!N/A|[A-Z/0]+[!?]))")]
    private static partial Regex BlankOrComment();
}
