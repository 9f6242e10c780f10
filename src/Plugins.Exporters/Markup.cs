using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace PoissonPlatform.Plugins.Exporters;

/// <summary>Writes SVG or HTML from interpolated strings, in which every string in a hole is escaped and so stays text.</summary>
internal sealed class Markup(Stream output) : IDisposable
{
    private readonly StreamWriter writer = new(output, new UTF8Encoding(false), 1 << 14, leaveOpen: true);

    public void Line(Template template)
    {
        writer.Write(template.Text);
        writer.Write('\n');
    }

    /// <summary>Writes markup of our own that has no holes.</summary>
    public void Literal(string markup) => writer.Write(markup + "\n");

    public void Dispose() => writer.Dispose();

    [InterpolatedStringHandler]
    public readonly struct Template(int literalLength, int formattedCount)
    {
        public StringBuilder Text { get; } = new(literalLength + 8 * formattedCount);

        public void AppendLiteral(string markup) => Text.Append(markup);

        public void AppendFormatted(double length) => Text.Append(CultureInfo.InvariantCulture, $"{length:0.##}");

        public void AppendFormatted(string text)
        {
            foreach (var rune in text.EnumerateRunes())
            {
                Text.Append(rune.Value switch
                {
                    '<' => "&lt;",
                    '>' => "&gt;",
                    '&' => "&amp;",
                    '"' => "&quot;",
                    '\t' or '\n' or '\r' => " ",
                    < ' ' or 0xFFFE or 0xFFFF => "\uFFFD", // XML has no way to write these.
                    _ => rune.ToString(),
                });
            }
        }
    }
}
