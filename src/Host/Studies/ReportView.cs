using System.Text;
using System.Text.Json;
using PoissonPlatform.Host.Terminal;
using PoissonPlatform.Studies;

namespace PoissonPlatform.Host.Studies;

/// <summary>A study's report for a terminal, a script or a document.</summary>
internal static class ReportView
{
    private const int WidestProse = 110;

    public static void Print(Report report)
    {
        var page = Page.ForOutput();
        foreach (var paragraph in report.Answer) Wrap(page, paragraph);
        foreach (var table in report.Tables)
        {
            page.Line();
            if (table.Title != "") Wrap(page, table.Title);
            page.Table(table.Columns.Select(column => new Column(column.Heading, column.Cells) { Left = column.IsWords }));
        }

        if (report.Json["seed"] is { } seed)
        {
            page.Line();
            page.Line($"Seed {seed}.");
        }

        page.Print();
    }

    public static void WriteJson(Report report, Stream output)
    {
        using (var json = new Utf8JsonWriter(output, new() { Indented = true })) report.Json.WriteTo(json);
        output.WriteByte((byte)'\n');
        output.Flush();
    }

    public static void WriteMarkdown(Report report, Stream output)
    {
        var blocks = report.Answer.Concat(report.Warnings).Select(Escaped).Concat(report.Tables.Select(Markdown));
        output.Write(Encoding.UTF8.GetBytes(string.Join("\n\n", blocks) + "\n"));
    }

    private static string Markdown(ReportTable table)
    {
        string Row(Func<ReportColumn, string> cell) => $"| {string.Join(" | ", table.Columns.Select(cell))} |";
        string[] lines =
        [
            .. table.Title == "" ? Array.Empty<string>() : [$"## {Escaped(table.Title)}", ""],
            Row(column => Escaped(column.Heading)),
            Row(column => column.IsWords ? "---" : "---:"),
            .. table.Columns[0].Cells.Select((_, row) => Row(column => Escaped(column.Cells[row]))),
        ];
        return string.Join('\n', lines);
    }

    private static string Escaped(string text) =>
        string.Concat(Plain.Text(text).Select(c => @"\`*_[]<>|&#~".Contains(c, StringComparison.Ordinal) ? $"\\{c}" : $"{c}"));

    private static void Wrap(Page page, string paragraph)
    {
        var line = "";
        foreach (var word in paragraph.Split(' '))
        {
            if (line != "" && Plain.Width(line) + 1 + Plain.Width(word) > Math.Min(page.Width - 1, WidestProse))
            {
                page.Line(line);
                line = "  " + word;
            }
            else
            {
                line += line == "" ? word : " " + word;
            }
        }

        page.Line(line);
    }
}
