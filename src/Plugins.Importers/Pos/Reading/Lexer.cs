using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace PoissonPlatform.Plugins.Importers.Pos;

/// <summary>Cuts a line into tokens. No word is reserved, so it knows no keywords.</summary>
internal static partial class Lexer
{
    private static readonly string[] Symbols =
        ["->", "<=", ">=", "==", "!=", "..", "+", "-", "*", "/", "^", "(", ")", "[", "]", ",", ":", ";", "@", "=", "<", ">", "."];

    private static readonly (string Foreign, string Ours)[] OtherLanguages =
        [("**", "^"), ("&", "and"), ("|", "or"), ("<>", "!="), ("%", "mod(a, b)"), ("//", "# before a comment"),
            ("=>", "-> or >=")];

    public static List<Token> Read(SourceLine line)
    {
        var text = Plain(line.Text);
        var tokens = new List<Token>();
        for (var at = 0; at < text.Length && text[at] != '#';)
        {
            if (IsBlank(text[at]))
            {
                at++;
                continue;
            }

            tokens.Add(Next(line, text, at));
            if (tokens[^1].Kind == TokenKind.Mistake) break;
            at = tokens[^1].End;
        }

        return tokens;
    }

    /// <summary>Whether a name can be written without backticks.</summary>
    public static bool IsWord(string name) => name.Length > 0 && WordLength(name) == name.Length;

    // Word processors turn a minus into a dash. One character stands for one, so columns stay as they were.
    private static string Plain(string line) => Ascii.IsValid(line) ? line : string.Concat(line.Select(c => c switch
    {
        '\u2212' or (>= '\u2010' and <= '\u2014') => '-',
        '×' or '·' or '⋅' or '∗' => '*',
        '÷' => '/',
        _ => c,
    }));

    private static bool IsBlank(char c) => char.IsWhiteSpace(c) || c is '\uFEFF' or '\u200B' or '\u200E' or '\u200F' or '\u2060';

    private static Token Next(SourceLine line, string text, int at)
    {
        Token Cut(TokenKind kind, string value, int length) => new(kind, value, line, at, at + length);

        var rest = text.AsSpan(at);
        if (rest[0] is '`' or '"' or '“' or '„') return Quoted(line, at);
        if (NumberLength(rest) is > 0 and var digits) return Cut(TokenKind.Number, text.Substring(at, digits), digits);
        if (WordLength(rest) is > 0 and var letters) return Cut(TokenKind.Word, text.Substring(at, letters), letters);
        if (rest[0] switch { '→' => "->", '≤' => "<=", '≥' => ">=", '≠' => "!=", _ => null } is { } sign)
            return Cut(TokenKind.Symbol, sign, 1);
        foreach (var (foreign, ours) in OtherLanguages)
        {
            if (rest[0] == foreign[0] && rest.StartsWith(foreign))
                return Cut(TokenKind.Mistake, $"'{foreign}' is not an operator here. Write {ours}.", 1);
        }

        foreach (var symbol in Symbols)
        {
            if (rest[0] == symbol[0] && rest.StartsWith(symbol)) return Cut(TokenKind.Symbol, symbol, symbol.Length);
        }

        var shown = char.IsControl(rest[0]) || char.IsSurrogate(rest[0]) ? "" : $"'{rest[0]}' ";
        var advice = rest[0] == '!' ? "Write 'not', or factorial(n)." : "A name that holds it goes in backticks.";
        return Cut(TokenKind.Mistake, $"The character {shown}(U+{(int)rest[0]:X4}) has no meaning here. {advice}", 1);
    }

    private static int NumberLength(ReadOnlySpan<char> text)
    {
        var end = AfterDigits(text, 0);
        if (text[end..] is ['.', ..] and not ['.', '.', ..]) end = AfterDigits(text, end + 1);
        if (text[..end] is [] or ['.']) return 0;
        var exponent = text[end..] switch { ['e' or 'E', '+' or '-', ..] => end + 2, ['e' or 'E', ..] => end + 1, _ => end };
        return AfterDigits(text, exponent) > exponent ? AfterDigits(text, exponent) : end;
    }

    private static int AfterDigits(ReadOnlySpan<char> text, int from) =>
        text[from..].IndexOfAnyExceptInRange('0', '9') is >= 0 and var length ? from + length : text.Length;

    private static int WordLength(ReadOnlySpan<char> text)
    {
        var length = 0;
        foreach (var rune in text.EnumerateRunes())
        {
            if (!Rune.IsLetter(rune) && rune.Value != '_' && (length == 0 || !MayFollowLetter(rune))) break;
            length += rune.Utf16SequenceLength;
        }

        return length;
    }

    // Digits, accents and vowel signs, subscripts as in R₀, and the joiners of Persian and Indic scripts.
    private static bool MayFollowLetter(Rune rune) =>
        rune.Value is (>= 0x2080 and <= 0x2089) or 0x200C or 0x200D || Rune.GetUnicodeCategory(rune) is
            UnicodeCategory.DecimalDigitNumber or UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;

    // A doubled quote stands for itself. A lone backslash does too, so that Windows paths need no care.
    private static Token Quoted(SourceLine line, int start)
    {
        var text = line.Text;
        var closers = text[start] switch { '`' => "`", '"' => "\"", _ => "”“\"" };
        var value = new StringBuilder();
        for (var at = start + 1; at < text.Length; at++)
        {
            if (closers.Contains(text[at]) && (++at == text.Length || text[at] != text[at - 1]))
            {
                var kind = text[start] == '`' ? TokenKind.QuotedName : TokenKind.Text;
                return new Token(kind, Escape().Replace(value.ToString(), Unescape), line, start, at);
            }

            value.Append(text[at]);
        }

        return new Token(TokenKind.Mistake, $"This {text[start]} is not closed on its line.", line, start, text.Length);
    }

    private static string Unescape(Match escape) => ((char)Convert.ToInt32(escape.Groups[1].Value, 16)).ToString();

    [GeneratedRegex(@"\\u\{([0-9A-Fa-f]{1,4})\}")]
    private static partial Regex Escape();
}
