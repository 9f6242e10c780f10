using System.Text;
using System.Text.RegularExpressions;
using System.Xml;

namespace PoissonPlatform.Plugins.Importers.Xml;

/// <summary>
/// Reads untrusted XML into <see cref="Tag"/>s. A DTD is skipped, so no entity is expanded and nothing is fetched.
/// Prefixes are resolved here and not by the reader, because real files use some that they never declare.
/// </summary>
internal sealed partial class XmlFile
{
    /// <summary>The most levels of elements. Code that recurses over tags stays well inside the stack at this depth.</summary>
    public const int Depth = 1000;

    private readonly string name;
    private readonly string[] lines;
    private readonly Stack<OpenTag> open = [];
    private readonly int skippedLines;

    private XmlFile(string name, string text, int skippedLines) =>
        (this.name, lines, this.skippedLines) = (name, [.. TextFile.Lines(text)], skippedLines);

    /// <summary>The root element, or a <see cref="ModelException"/> with the place where the XML is malformed.</summary>
    public static Tag Load(ModelFile file)
    {
        var text = XmlText.Decode(file);
        var blank = text[..^text.TrimStart().Length].ReplaceLineEndings("\n").Count('\n');
        return new XmlFile(file.Name, text, blank).Read(text.TrimStart());
    }

    /// <summary>The local name of the root element, or null if the file does not begin as XML. The rest is not read.</summary>
    public static string? RootName(ModelFile file)
    {
        try
        {
            using var reader = Reader(XmlText.Decode(file).TrimStart());
            return reader.MoveToContent() == XmlNodeType.Element ? Split(reader.Name).Name : null;
        }
        catch (Exception problem) when (problem is XmlException or ModelException)
        {
            return null;
        }
    }

    private static XmlTextReader Reader(string text) => new(new StringReader(text))
    {
        DtdProcessing = DtdProcessing.Ignore,
        XmlResolver = null,
        Namespaces = false,
        Normalization = true,
        EntityHandling = EntityHandling.ExpandEntities,
    };

    private Tag Read(string text)
    {
        using var reader = Reader(text);
        Tag? root = null;
        try
        {
            while (reader.Read())
            {
                if (reader.NodeType == XmlNodeType.Element) Open(reader);
                if (reader.NodeType == XmlNodeType.EndElement || reader.IsEmptyElement) root = Close();
                else if (IsText(reader.NodeType) && open.TryPeek(out var parent)) parent.Text.Append(reader.Value);
            }
        }
        catch (XmlException malformed)
        {
            throw new ModelException(Explain(malformed), At(malformed.LineNumber, malformed.LinePosition));
        }

        return root!;
    }

    private void Open(XmlTextReader reader)
    {
        var place = At(reader.LineNumber, reader.LinePosition - 1);
        if (open.Count == Depth) throw new ModelException($"Elements are nested past the limit on XML depth, {Depth}.", place);

        var (prefix, local) = Split(reader.Name);
        var prefixes = open.TryPeek(out var parent) ? parent.Prefixes : ImmutableDictionary<string, string>.Empty;
        var attributes = new List<TagAttribute>();
        while (reader.MoveToNextAttribute())
        {
            attributes.Add(new(reader.Name, reader.Value, At(reader.LineNumber, reader.LinePosition)));
            if (reader.Name == "xmlns") prefixes = prefixes.SetItem("", reader.Value);
            else if (Split(reader.Name) is ("xmlns", var declared)) prefixes = prefixes.SetItem(declared, reader.Value);
        }

        reader.MoveToElement();
        TagAttribute Resolved(TagAttribute attribute) => Split(attribute.FullName).Prefix is { Length: > 0 } own
            ? attribute with { Namespace = prefixes.GetValueOrDefault(own, "") }
            : attribute;

        var tag = new Tag(prefix, local, prefixes.GetValueOrDefault(prefix, ""), place);
        parent?.EndText();
        open.Push(new(tag with { Attributes = [.. attributes.Select(Resolved)] }, prefixes));
    }

    private Tag Close()
    {
        var closed = open.Pop();
        closed.EndText();
        var tag = closed.Tag with { Children = [.. closed.Children], Texts = [.. closed.Texts] };
        if (open.TryPeek(out var parent)) parent.Children.Add(tag);
        return tag;
    }

    private Place At(int line, int column)
    {
        line = Math.Max(line, 1) + skippedLines;
        return new(name, line, Math.Max(column, 1), lines.ElementAtOrDefault(line - 1));
    }

    private static bool IsText(XmlNodeType type) =>
        type is XmlNodeType.Text or XmlNodeType.CDATA or XmlNodeType.Whitespace or XmlNodeType.SignificantWhitespace;

    private static (string Prefix, string Name) Split(string name) =>
        name.IndexOf(':') is var colon and >= 0 ? (name[..colon], name[(colon + 1)..]) : ("", name);

    private static string Explain(XmlException malformed)
    {
        var cause = Position().Replace(malformed.Message, "");
        return cause.Contains("undeclared entity", StringComparison.Ordinal)
            ? $"{cause} XML entities are not followed: write the text itself in its place."
            : $"This is not well-formed XML. {cause}";
    }

    [GeneratedRegex(@" Line \d+, position \d+\.$")]
    private static partial Regex Position();

    private sealed record OpenTag(Tag Tag, ImmutableDictionary<string, string> Prefixes)
    {
        public List<Tag> Children { get; } = [];

        public List<string> Texts { get; } = [];

        public StringBuilder Text { get; } = new();

        public void EndText()
        {
            Texts.Add(Text.ToString());
            Text.Clear();
        }
    }
}
