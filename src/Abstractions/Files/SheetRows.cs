using System.Text;

namespace PoissonPlatform;

/// <summary>Cuts lines into cells as RFC 4180 does, with any separator. A quoted cell may run over several lines.</summary>
/// <param name="lines">The lines, each with its place.</param>
/// <param name="separator">The separator. A space stands for any run of blanks.</param>
internal sealed class SheetRows(IReadOnlyList<Place> lines, char separator)
{
    private int line;
    private int at;
    private int cells;

    private string Text => lines[line].LineText!;

    /// <summary>The rows that hold anything.</summary>
    public List<List<Cell>> Read()
    {
        var rows = new List<List<Cell>>();
        for (; line < lines.Count; line++)
        {
            at = 0;
            List<Cell> row = [NextCell()];
            while (at++ < Text.Length) row.Add(NextCell());
            while (row is [.., { Text: "" }]) row.RemoveAt(row.Count - 1);
            if (row.Count > 0) rows.Add(row);
        }

        return rows;
    }

    private bool IsSeparator(char c) => c == separator || (separator == ' ' && c == '\t');

    private Cell NextCell()
    {
        while (at < Text.Length && char.IsWhiteSpace(Text[at]) && (Text[at] != separator || separator == ' ')) at++;
        var place = lines[line] with { Column = at + 1 };
        if (++cells > Limits.SheetCells)
            throw new ModelException($"The file passes the limit on cells, {Limits.SheetCells}.", place);
        var quoted = at < Text.Length && Text[at] == '"' ? Quoted(place) : "";
        var start = at;
        while (at < Text.Length && !IsSeparator(Text[at])) at++;
        return new Cell((quoted + Text[start..at]).Trim().Trim('\u200B', '\uFEFF'), place);
    }

    private string Quoted(Place place)
    {
        var text = new StringBuilder();
        for (at++; ; at++)
        {
            while (at == Text.Length)
            {
                if (line + 1 == lines.Count) throw new ModelException("This quote is never closed.", place);
                (line, at) = (line + 1, 0);
                text.Append(' ');
            }

            if (Text[at] == '"' && (++at == Text.Length || Text[at] != '"')) return text.ToString();
            text.Append(Text[at]);
        }
    }
}
