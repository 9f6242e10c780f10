using System.Text.RegularExpressions;

namespace PoissonPlatform;

/// <summary>Tells what separates the cells of a sheet.</summary>
internal static partial class SheetSeparator
{
    /// <summary>The separator of a sheet with one column. No line holds it.</summary>
    public const char None = '\n';

    /// <summary>The separator that Excel's <c>sep=;</c> line names.</summary>
    public static char? Declared(string line) => Declaration().Match(line) is { Success: true } match
        ? match.Groups[1].Value[0]
        : null;

    /// <summary>The separator, and a doubt if another reading was possible but unlikely.</summary>
    public static (char Separator, Problem? Doubt) Infer(IReadOnlyList<Place> lines, int leastColumns)
    {
        // Titles and headings may hold any punctuation, so the lines with digits are asked, and if possible those without words.
        var unquoted = lines.Select(line => QuotedText().Replace(line.LineText!, Placeholder).Trim(' ')).ToList();
        var data = unquoted.Where(line => line.AsSpan().ContainsAnyInRange('0', '9')).ToList();
        if (data.Where(line => !Word().IsMatch(line)).ToList() is var bare && 2 * bare.Count >= data.Count) data = bare;
        bool Mostly(Func<string, bool> holds) => data.Count > 0 && 2 * data.Count(holds) >= data.Count;

        if (Mostly(line => line.Contains(';'))) return (';', null);
        if (Mostly(line => line.Contains('\t') && !line.Contains(",\t"))) return ('\t', null);
        if (Mostly(line => line.Contains('|'))) return ('|', null);
        if (data.All(IsNumber)) return OneNumberEach(lines, unquoted, leastColumns);
        return (Mostly(line => Spaced().IsMatch(line)) ? ' ' : ',', null);
    }

    private static string Placeholder(Match quoted) => IsNumber(quoted.Value[1..^1].Trim()) ? "0" : "text";

    private static bool IsNumber(string text) => NumberReading.Of(text).IsNumber;

    // "1,5" is one number or two, and so is "1 500".
    private static (char, Problem?) OneNumberEach(IReadOnlyList<Place> lines, List<string> unquoted, int leastColumns)
    {
        var numbers = Enumerable.Range(0, lines.Count).Where(i => IsNumber(unquoted[i])).ToList();
        var mark = numbers.Any(i => unquoted[i].Contains(',')) ? ',' : ' ';
        var cut = numbers.Where(i => unquoted[i].Contains(mark)).ToList();
        if (cut.Count == 0) return (None, null);

        var heading = unquoted.Take(cut[0]).LastOrDefault(line => line.Length > 0);
        if (leastColumns > 1 || lines[cut[0]].LineText!.Contains('"')
            || (mark == ',' && heading?.Contains(',') == true && !IsNumber(heading)))
            return (mark, null);
        var ragged = numbers.Any(i => !unquoted[i].Contains(mark));
        if (ragged || cut.Any(i => LeadingZero().IsMatch(unquoted[i]))) return (None, null);

        var fix = $"For two columns, put the line 'sep={mark}' at the top; for one, 'sep=;'.";
        return heading is not null && !heading.Contains(mark)
            ? (None, new Problem(
                $"'{unquoted[cut[0]]}' is read as one number, since the file has one heading. {fix}", lines[cut[0]]))
            : throw new ModelException($"'{unquoted[cut[0]]}' could be one number or two. {fix}", lines[cut[0]]);
    }

    [GeneratedRegex("^\"?sep=(.)\"?[\\s,;]*$", RegexOptions.IgnoreCase)]
    private static partial Regex Declaration();

    [GeneratedRegex("\"[^\"]*\"")]
    private static partial Regex QuotedText();

    [GeneratedRegex(@"\p{L}\p{L}")]
    private static partial Regex Word();

    [GeneratedRegex("[, ]0[0-9]")]
    private static partial Regex LeadingZero();

    // Blanks before a number, and no comma that could not be a decimal mark.
    [GeneratedRegex(@"^[^\s,]+(,[0-9]+)?([ \t]+[-+−]?[0-9.]+(,[0-9]+)?([eE][-+]?[0-9]+)?)+$")]
    private static partial Regex Spaced();
}
