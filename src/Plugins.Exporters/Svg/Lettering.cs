using System.Globalization;

namespace PoissonPlatform.Plugins.Exporters.Svg;

/// <summary>Fits text to a width. The viewer chooses the font, so widths are estimates that err on the wide side.</summary>
internal static class Lettering
{
    public const double Size = 12;

    public static double Width(string text, double size = Size) => size * text.Sum(letter => letter switch
    {
        ' ' or '.' or ',' or 'i' or 'l' or 'j' or 't' or 'f' or 'r' or '[' or ']' or '(' or ')' => 0.36,
        'm' or 'w' or 'M' or 'W' or '%' or >= '\u2E80' => 1,
        _ => char.IsUpper(letter) ? 0.72 : 0.62,
    });

    public static string Shorten(string text, double width, double size = Size)
    {
        if (Width(text, size) <= width) return text;
        var end = 0;
        while (end + StringInfo.GetNextTextElementLength(text, end) is var next && Width(text[..next], size) <= width - size)
            end = next;
        return text[..end] + "…";
    }

    public static List<string> Wrap(string text, double width)
    {
        List<string> lines = [];
        foreach (var word in text.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (lines.Count > 0 && Width($"{lines[^1]} {word}") <= width) lines[^1] += " " + word;
            else lines.Add(Shorten(word, width));
        }

        return lines;
    }
}
