using System.Text;
using System.Text.Unicode;

namespace PoissonPlatform;

/// <summary>Decodes text as editors and spreadsheets save it.</summary>
public static class TextFile
{
    private const int SniffedBytes = 4096;

    /// <summary>
    /// The text of a file in UTF-8, UTF-16 or UTF-32, or else Windows-1252, which holds the letters of Latin-1.
    /// A file that is too large or is not text gets a <see cref="ModelException"/>.
    /// </summary>
    public static string Decode(ModelFile file)
    {
        var bytes = file.Content.Span;
        var start = new Place(file.Name, 1, 1);
        if (bytes.Length > Limits.FileBytes)
            throw new ModelException($"The file is larger than the limit on file size, {Limits.FileBytes >> 20} MB.", start);
        if (bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..])
            throw new ModelException("This is a workbook, a document or an archive, not text. Save it as text or CSV.", start);

        var text = EncodingOf(bytes).GetString(bytes).TrimStart('\uFEFF').TrimEnd('\0', '\u001A');
        return text.Contains('\0') ? throw new ModelException("This is not a text file: it holds zero bytes.", start) : text;
    }

    /// <summary>The lines of a text, whether they end in LF, CRLF or CR.</summary>
    public static IEnumerable<string> Lines(string text)
    {
        using var reader = new StringReader(text);
        while (reader.ReadLine() is { } line) yield return line;
    }

    private static Encoding EncodingOf(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
        [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, not 0, 0, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, not 0, 0, 0, 0, not 0, ..] =>
            new UTF32Encoding(bigEndian: true, byteOrderMark: false),
        [0xFF, 0xFE, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
        _ => UnmarkedUtf16(bytes)
            ?? (Utf8.IsValid(bytes) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!),
    };

    // Digits, signs and line ends have a zero high byte in UTF-16, and its side gives the byte order.
    private static Encoding? UnmarkedUtf16(ReadOnlySpan<byte> bytes)
    {
        int pairs = Math.Min(bytes.Length, SniffedBytes) / 2, little = 0, big = 0;
        for (var i = 0; i < 2 * pairs; i += 2)
        {
            if (bytes[i] != 0 && bytes[i + 1] == 0) little++;
            if (bytes[i] == 0 && bytes[i + 1] != 0) big++;
        }

        return 50 * Math.Max(little, big) <= pairs ? null : little > big ? Encoding.Unicode : Encoding.BigEndianUnicode;
    }
}
