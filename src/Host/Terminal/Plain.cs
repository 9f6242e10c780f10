using System.Globalization;
using System.Text;
using Spectre.Console;

namespace PoissonPlatform.Host.Terminal;

/// <summary>Text as a terminal should show it.</summary>
internal static class Plain
{
    /// <summary>One line in which nothing can move the cursor, recolour the screen or reverse what follows.</summary>
    public static string Text(string text) =>
        text.Any(IsCommand) ? string.Concat(text.Select(c => IsCommand(c) ? $"\\u{(int)c:x4}" : c.ToString())) : text;

    /// <summary>The same for a message of several lines.</summary>
    public static string Lines(string text) => string.Join('\n', text.Split('\n').Select(line => Text(line.TrimEnd('\r'))));

    /// <summary>The columns that it takes: two for most East Asian letters, none for a combining mark.</summary>
    public static int Width(string text) => Ascii.IsValid(text) ? text.Length : Cells(text);

    /// <summary>At most this many columns of it. The middle goes, because array elements differ at the end.</summary>
    public static string Shorten(string text, int columns)
    {
        if (Width(text) <= columns) return text;
        var letters = new StringInfo(text);
        for (var half = Math.Min(columns - 1, letters.LengthInTextElements) / 2; half > 0; half--)
        {
            var shorter = letters.SubstringByTextElements(0, half)
                + $"…{letters.SubstringByTextElements(letters.LengthInTextElements - half)}";
            if (Width(shorter) <= columns) return shorter;
        }

        return "…";
    }

    /// <summary>The start of a sentence, up to this many letters.</summary>
    public static string Cut(string text, int letters) =>
        new StringInfo(text) is var all && all.LengthInTextElements <= letters
            ? text
            : $"{all.SubstringByTextElements(0, letters - 1)}…";

    private static int Cells(string text) => text.GetCellWidth();

    private static bool IsCommand(char c) =>
        char.IsControl(c) || c is (>= '\u2028' and <= '\u202e') or (>= '\u2066' and <= '\u2069');
}
