using System.Text;
using System.Text.RegularExpressions;
using System.Xml;

namespace PoissonPlatform.Plugins.Importers.Sbml;

/// <summary>SBML's ids allow only ASCII letters, digits and underscores. A name that keeps to those is its own id.</summary>
internal sealed partial class Ids
{
    private readonly Dictionary<string, string> ids = [];
    private readonly FreshNames fresh;

    public Ids(IReadOnlyList<string> names)
    {
        fresh = new FreshNames(names.Where(name => Plain(name) == name));
        foreach (var name in names.Distinct()) ids[name] = Plain(name) == name ? name : Another(name);
    }

    public string this[string name] => ids.GetValueOrDefault(name) ?? throw new ModelException($"'{name}' is not declared.");

    /// <summary>A new id, as near to a name as may be.</summary>
    public string Another(string name) => fresh.Like(Plain(name));

    /// <summary>A text without the characters that XML cannot hold.</summary>
    public static string Printable(string text)
    {
        var kept = new StringBuilder();
        foreach (var rune in text.EnumerateRunes().Where(rune => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value)))
            kept.Append(rune);
        return kept.ToString();
    }

    private static string Plain(string name) =>
        Foreign().Replace(name.TrimEnd(']'), "_") is var id && id is [not (>= '0' and <= '9'), ..] ? id : "_" + id;

    [GeneratedRegex("[^A-Za-z0-9_]+")]
    private static partial Regex Foreign();
}
