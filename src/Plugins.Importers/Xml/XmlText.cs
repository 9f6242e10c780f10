using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace PoissonPlatform.Plugins.Importers.Xml;

/// <summary>Decodes an XML file. Editors re-save a file without mending its declaration, so the bytes count first.</summary>
internal static partial class XmlText
{
    private const int DeclarationBytes = 256;

    public static string Decode(ModelFile file)
    {
        var text = TextFile.Decode(file);
        var bytes = file.Content.Span;
        var head = Encoding.Latin1.GetString(bytes[..Math.Min(bytes.Length, DeclarationBytes)]);
        if (Declaration().Match(head) is not { Success: true } declared) return text;

        // Text in a legacy code page is hardly ever valid UTF-8 too, unless it keeps to seven bits.
        var sevenBits = Ascii.IsValid(bytes);
        if (Utf8.IsValid(bytes) && !(sevenBits && bytes.Contains((byte)'\e'))) return text;

        var name = declared.Groups[1].Value;
        if (ReadAsWindows1252().IsMatch(name)) return text;
        return CodePagesEncodingProvider.Instance.GetEncoding(name)?.GetString(bytes)
            ?? throw new ModelException(
                $"The encoding '{name}' is not known. Save the file as UTF-8.", new Place(file.Name, 1, 1));
    }

    [GeneratedRegex("""^\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w.:-]+)["']""")]
    private static partial Regex Declaration();

    [GeneratedRegex("^(utf-?(8|16|32).*|(us-)?ascii|iso-8859-1|latin-?1)$", RegexOptions.IgnoreCase)]
    private static partial Regex ReadAsWindows1252();
}
