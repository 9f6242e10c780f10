using System.Text.Json.Nodes;
using PoissonPlatform.Charts;

namespace PoissonPlatform.Studies;

/// <summary>What any study has to say, ready to be shown.</summary>
/// <param name="Answer">The answer in plain words with its uncertainty, a paragraph to an item.</param>
/// <param name="Tables">The figures behind it.</param>
/// <param name="Chart">Its plot.</param>
/// <param name="Warnings">What the user should know.</param>
/// <param name="Json">The typed result, with <c>answer</c> and <c>format_version</c> added.</param>
public sealed record Report(
    ImmutableArray<string> Answer, ImmutableArray<ReportTable> Tables, Chart Chart, ImmutableArray<string> Warnings,
    JsonObject Json);

/// <summary>A table of text.</summary>
/// <param name="Title">Its heading, which may be empty.</param>
/// <param name="Columns">Its columns, all of one length.</param>
public sealed record ReportTable(string Title, ImmutableArray<ReportColumn> Columns)
{
    /// <summary>A table with a row for each item.</summary>
    internal static ReportTable Of<T>(string title, IEnumerable<T> items, params (string Heading, Func<T, string> Cell)[] columns)
    {
        var rows = items.ToList();
        return new(title, [.. columns.Select(column => new ReportColumn(column.Heading, [.. rows.Select(column.Cell)]))]);
    }
}

/// <summary>One column of a table.</summary>
/// <param name="Heading">Its heading.</param>
/// <param name="Cells">Its cells.</param>
public sealed record ReportColumn(string Heading, ImmutableArray<string> Cells)
{
    /// <summary>Whether it holds words, which read best from the left, and not figures.</summary>
    public bool IsWords =>
        Cells.Any(cell => cell is [var first, ..] && char.IsLetter(first) && cell is not ("NaN" or "Infinity"));
}
