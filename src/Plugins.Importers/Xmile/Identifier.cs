using System.Text.RegularExpressions;

namespace PoissonPlatform.Plugins.Importers.Xmile;

/// <summary>XMILE's names ignore case, and any run of spaces, line breaks and underscores is one separator.</summary>
internal static partial class Identifier
{
    /// <summary>The name as an equation would spell it, which is the one that the model gets.</summary>
    public static string Shown(string name) => Special().Replace(name.Trim(), match => match.Value switch
    {
        "\"" => "",
        "\\\"" or @"\\" => match.Value[1..],
        _ => "_",
    });

    /// <summary>What all spellings of a name have in common.</summary>
    public static string Key(string name) => Separators().Replace(Shown(name), "_").Trim('_').ToLowerInvariant();

    [GeneratedRegex("""\\[n"\\]|["\s]""")]
    private static partial Regex Special();

    [GeneratedRegex("__+")]
    private static partial Regex Separators();
}
