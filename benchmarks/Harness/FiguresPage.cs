using System.Text.RegularExpressions;

namespace PoissonPlatform.Benchmarks.Harness;

/// <summary>Writes rows into docs/figures.md, where comments mark the start and the end of each table.</summary>
internal static partial class FiguresPage
{
    private const string Hardware = "hardware";

    /// <summary>A row replaces the one with its title. Rows from other hardware go, in every table.</summary>
    public static void Write(FigureTable table, IReadOnlyList<Row> rows)
    {
        if (rows.Count == 0) return;
        var path = Path.Combine(Bench.Root, "docs", "figures.md");
        var page = File.ReadAllText(path);
        var sameMachine = page.Contains($"<!-- {Hardware} -->\n{Machine.Description}\n", StringComparison.Ordinal);
        File.WriteAllText(path, Marked().Replace(page, part =>
        {
            var (name, old) = (part.Groups["name"].Value, sameMachine ? part.Groups["body"].Value : "");
            var body = name == Hardware ? $"{Machine.Description}\n" : name == table.Name ? Merge(table, old, rows) : old;
            return $"<!-- {name} -->\n{body}<!-- end -->";
        }));
    }

    private static string Merge(FigureTable table, string old, IEnumerable<Row> rows)
    {
        var lines = old.Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(2).ToList();
        foreach (var row in rows)
        {
            var place = lines.FindIndex(line => line.StartsWith($"| {row.Title} |", StringComparison.Ordinal));
            if (place < 0) lines.Add(table.Line(row));
            else lines[place] = table.Line(row);
        }

        // Without the empty line, some readers of Markdown take the closing comment for a row.
        return $"{table.Head}\n{string.Join('\n', lines)}\n\n";
    }

    [GeneratedRegex(@"<!-- (?<name>\w+) -->\n(?<body>.*?)<!-- end -->", RegexOptions.Singleline)]
    private static partial Regex Marked();
}
