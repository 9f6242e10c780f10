using System.Globalization;

namespace PoissonPlatform.Kernel.Phrasing;

/// <summary>Reads values as people type them. A mistake is a <see cref="FormatException"/> with the cause.</summary>
internal static class Typed
{
    public static double Finite(string text) =>
        double.TryParse(Digits(text), NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number)
            ? number
            : throw new FormatException($"'{text}' is not a finite number.{CommaAdvice(text)}");

    public static double Positive(string text) =>
        Finite(text) is > 0 and var number ? number : throw new FormatException($"'{text}' must be above 0.");

    /// <summary>A whole number, also as <c>1e6</c> or <c>1_000_000</c>. A decimal holds every 64-bit number exactly.</summary>
    public static decimal Whole(string text, decimal least, decimal most) =>
        decimal.TryParse(Digits(text), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && decimal.IsInteger(number) && number >= least && number <= most
            ? number
            : throw new FormatException($"'{text}' is not a whole number from {least:N0} to {most:N0}.{CommaAdvice(text)}");

    /// <summary>Reads <c>NAME=VALUE</c> or <c>A=1,B=2</c>. A comma that parts no two such forms belongs to a name.</summary>
    public static IEnumerable<(string Name, double Value)> Assignments(string text) =>
        from part in Split(text).ToList() is [_, ..] parts && parts.TrueForAll(one => one.Contains('=')) ? parts : [text]
        let sign = part.LastIndexOf('=')
        select sign > 0 ? (part[..sign].Trim(), Finite(part[(sign + 1)..]))
            : throw new FormatException($"'{part}' is not of the form NAME=VALUE, such as p=0.0004.");

    /// <summary>Splits at commas, except those inside the brackets of a name such as <c>S[a,b]</c>.</summary>
    public static IEnumerable<string> Split(string list)
    {
        var (start, depth) = (0, 0);
        for (var i = 0; i <= list.Length; i++)
        {
            if (i < list.Length) depth += list[i] switch { '[' => 1, ']' => -1, _ => 0 };
            if (i < list.Length && (list[i] != ',' || depth > 0)) continue;
            if (list[start..i].Trim() is not "" and var item) yield return item;
            start = i + 1;
        }
    }

    private static string Digits(string text) => text.Replace("_", "", StringComparison.Ordinal);

    // 1,000 is a thousand to some and one to others, so it is never guessed.
    private static string CommaAdvice(string text) =>
        text.Contains(',', StringComparison.Ordinal) ? " Write decimals with a point, and thousands as 1000 or 1_000." : "";
}
