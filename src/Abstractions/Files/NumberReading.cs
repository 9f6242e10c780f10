using System.Globalization;
using System.Text.RegularExpressions;

namespace PoissonPlatform;

/// <summary>What a text is worth if the decimal mark is a point, and if it is a comma. Either may be nothing.</summary>
internal readonly partial record struct NumberReading(double? WithPoint, double? WithComma)
{
    public bool IsNumber => WithPoint is not null || WithComma is not null;

    public static NumberReading Of(string text)
    {
        if (text.Length is > 0 and < 16 && !text.AsSpan().ContainsAnyExceptInRange('0', '9'))
        {
            var whole = double.Parse(text, CultureInfo.InvariantCulture);
            return new NumberReading(whole, whole);
        }

        text = string.Concat(text.Select(Plain));
        return new NumberReading(Read(text), Read(string.Concat(text.Select(c => c == ',' ? '.' : c == '.' ? ',' : c))));
    }

    // The typographic minus, and the full-width forms of East Asian keyboards.
    private static char Plain(char c) => c switch
    {
        '\u2212' or '\u2013' => '-',
        >= '\uFF01' and <= '\uFF5E' => (char)(c - 0xFF01 + '!'),
        _ => c,
    };

    private static double? Read(string text)
    {
        if (Form().Match(text) is not { Success: true } form) return null;
        var digits = string.Concat(form.Groups["digits"].Value.Where(c => char.IsAsciiDigit(c) || c is '.' or '-'));
        // A percentage moves the exponent, so that 7% is the very double that 0.07 is.
        var exponent = form.Groups["percent"].Success ? "e-2" : form.Groups["exponent"].Value;
        return double.Parse(digits + exponent, CultureInfo.InvariantCulture) is var value && double.IsFinite(value)
            ? value
            : null;
    }

    // Thousands may be grouped by commas, spaces or apostrophes, and in the Indian way, 12,34,567.
    [GeneratedRegex("""
        ^(?<digits>[+-]?(([0-9]+|[1-9][0-9]{0,2}([,'’\p{Zs}][0-9]{3})+|[1-9][0-9]?(,[0-9]{2})+,[0-9]{3})(\.[0-9]*)?|\.[0-9]+))
        ((?<exponent>[eE][+-]?[0-9]+)|\p{Zs}?(?<percent>%))?\z
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Form();
}
