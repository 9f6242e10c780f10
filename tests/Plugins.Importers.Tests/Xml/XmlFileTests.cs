using System.Text;
using PoissonPlatform.Plugins.Importers.Xml;

namespace PoissonPlatform.Plugins.Importers.Tests.Xml;

public class XmlFileTests
{
    private static Tag Load(string text) => XmlFile.Load(new("m.xml", Encoding.UTF8.GetBytes(text)));

    private static Problem Refusal(string text) => Assert.Single(Assert.Throws<ModelException>(() => Load(text)).Problems);

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    [InlineData("\r")]
    public void Elements_and_attributes_know_their_places_with_any_line_end(string end)
    {
        var b = Load("\n<?xml version='1.0'?>\n<a>\n  <b x='1'>p\nq</b>\n</a>".Replace("\n", end)).Child("b")!;
        Assert.Equal(new Place("m.xml", 4, 3, "  <b x='1'>p"), b.Place);
        Assert.Equal((6, "p\nq"), (b.PlaceOf("x").Column, b.Text));
    }

    [Theory]
    [InlineData("utf-8", "utf-8", "räv")]
    [InlineData("utf-16", "utf-16", "räv")]
    [InlineData("utf-16BE", "utf-8", "räv")]
    [InlineData("utf-32", "utf-32", "räv")]
    [InlineData("utf-8", "utf-16", "räv")]
    [InlineData("utf-8", "iso-8859-1", "räv")]
    [InlineData("iso-8859-1", "iso-8859-1", "räv")]
    [InlineData("iso-8859-1", "utf-8", "räv")]
    [InlineData("windows-1251", "windows-1251", "лиса")]
    [InlineData("shift_jis", "Shift_JIS", "きつね")]
    [InlineData("iso-2022-jp", "ISO-2022-JP", "きつね")]
    public void Any_encoding_gives_the_same_text(string saved, string declared, string word)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(saved) ?? Encoding.GetEncoding(saved);
        var bytes = encoding.GetBytes($"<?xml version=\"1.0\" encoding=\"{declared}\"?><a name=\"{word}\"/>");
        Assert.Equal(word, XmlFile.Load(new("m.xml", bytes))["name"]);
    }

    [Fact]
    public void Prefixes_are_resolved_where_declared_and_tolerated_where_not()
    {
        var root = Load("<a xmlns='urn:a' xmlns:p='urn:p'><isee:b isee:x='1'/><p:c p:y='2'/><d/></a>");
        Assert.Equal([("b", ""), ("c", "urn:p"), ("d", "urn:a")], root.Children.Select(tag => (tag.Name, tag.Namespace)));
        Assert.Equal(("1", null), (root.Children[0]["isee:x"], root.Children[0]["x"]));
        Assert.Equal("urn:p", root.Children[1].Attributes[0].Namespace);
    }

    [Fact]
    public void Text_is_kept_between_children() =>
        Assert.Equal(["1 < ", "2&"], Load("<cn>1 &lt; <sep/><!-- no -->2<![CDATA[&]]></cn>").Texts.ToArray());

    [Theory]
    [InlineData("<!DOCTYPE a [<!ENTITY e 'text'>]>\n<a>&e;</a>")]
    [InlineData("<!DOCTYPE a [<!ENTITY e 'text'>]>\n<a b='&e;'/>")]
    [InlineData("<!DOCTYPE a [<!ENTITY e SYSTEM 'other.txt'>]>\n<a>&e;</a>")]
    public void An_entity_is_refused_at_its_place(string text)
    {
        var problem = Refusal(text);
        Assert.Contains("entities are not followed", problem.Cause);
        Assert.Equal(2, problem.Place!.Line);
    }

    [Fact]
    public void An_external_DTD_is_skipped() => Assert.Equal("a", Load("<!DOCTYPE a SYSTEM 'absent.dtd'><a/>").Name);

    [Theory]
    [InlineData("", 1)]
    [InlineData("<a>\n<b></a>", 2)]
    [InlineData("<a/>\n<b/>", 2)]
    [InlineData("<a>\n\n<b", 3)]
    public void Malformed_XML_is_a_located_error(string text, int line) => Assert.Equal(line, Refusal(text).Place!.Line);

    [Fact]
    public void Deep_nesting_is_refused_by_name() =>
        Assert.Contains("XML depth", Refusal(string.Concat(Enumerable.Repeat("<a>", 200_000))).Cause);

    [Theory]
    [InlineData("<?xml version='1.0'?><!-- c --><s:sbml><broken", "sbml")]
    [InlineData("stock S = 1", null)]
    public void The_root_is_named_without_reading_on(string text, string? root) =>
        Assert.Equal(root, XmlFile.RootName(new("m", Encoding.UTF8.GetBytes(text))));
}
