using System.Text;

namespace PoissonPlatform.Host.Terminal;

/// <summary>Text for a person. Whatever is put on it stays text: it is never read as markup or as a terminal's command.</summary>
internal sealed class Page(int width)
{
    private const int Gap = 2;
    private const int WidthOfAFile = 160;

    private readonly StringBuilder text = new();

    public int Width { get; } = width;

    /// <summary>A page as wide as standard output.</summary>
    public static Page ForOutput() =>
        new(Console.IsOutputRedirected || Console.WindowWidth < 20 ? WidthOfAFile : Console.WindowWidth);

    public static int WidthOf(IEnumerable<Column> columns) => columns.Sum(column => column.Width + Gap) - Gap;

    public void Line(string line = "") => text.Append(Plain.Text(line)).Append('\n');

    /// <summary>Aligned columns. While they are too wide, the most dispensable are left out.</summary>
    public void Table(params IEnumerable<Column> all)
    {
        var columns = all.ToList();
        while (WidthOf(columns) > Width && columns.Max(column => column.Dispensable) is > 0 and var most)
            columns.RemoveAll(column => column.Dispensable == most);
        if (columns.Exists(column => column.Heading != "")) Row(columns, column => column.Heading);
        for (var row = 0; row < columns[0].Cells.Count; row++) Row(columns, column => column.Cells[row]);
    }

    public void Print()
    {
        using var output = Console.OpenStandardOutput();
        if (OperatingSystem.IsWindows() && !Console.IsOutputRedirected) Console.OutputEncoding = Encoding.UTF8;
        output.Write(Encoding.UTF8.GetBytes(ToString()));
    }

    public override string ToString() => text.ToString();

    private void Row(List<Column> columns, Func<Column, string> cell) =>
        text.Append(string.Join(new string(' ', Gap), columns.Select(column => column.Pad(cell(column)))).TrimEnd()).Append('\n');
}

/// <summary>One column of a table, aligned to the right unless it holds words.</summary>
internal sealed class Column(string heading, IEnumerable<string> cells)
{
    public string Heading { get; } = Plain.Text(heading);

    public List<string> Cells { get; } = [.. cells.Select(Plain.Text)];

    public bool Left { get; init; }

    /// <summary>On a narrow screen the columns with the highest number go first. Those with 0 always stay.</summary>
    public int Dispensable { get; init; }

    public int Width => field > 0 ? field : field = Cells.Append(Heading).Max(Plain.Width);

    public string Pad(string cell) =>
        Left ? cell + new string(' ', Width - Plain.Width(cell)) : new string(' ', Width - Plain.Width(cell)) + cell;
}
