using System.Text.RegularExpressions;

namespace PoissonPlatform.Plugins.Importers.InsightMaker;

/// <summary>
/// Insight Maker converts between the units that it knows, and we do not. So a model may name only one unit of each kind,
/// and no unit of time but its own. StochSD's units are only labels.
/// </summary>
internal sealed partial class Units(string timeUnit, string custom, bool areLabels)
{
    private static readonly Dictionary<string, double> Seconds = new()
    {
        ["second"] = 1,
        ["minute"] = 60,
        ["hour"] = 3600,
        ["day"] = 86_400,
        ["week"] = 604_800,
        ["month"] = 2_628_000,
        ["quarter"] = 7_884_000,
        ["year"] = 31_536_000,
    };

    // Units that are built from others, such as the liter or the watt, stand with each kind that they would convert to.
    private static readonly string[][] Kinds =
    [
        .. new[]
        {
            "meter metre centimeter millimeter kilometer inch inche foot feet yard mile"
                + " acre hectare liter litre gallon quart fluid",
            "gram kilogram milligram ounce pound ton tonne",
            "joule kilojoule calorie kilocalorie btu watt kilowatt megawatt gigawatt newton",
            "pascal kilopascal bar atmosphere newton",
            "degree radian",
            "mole atom molecule",
            "ampere coulomb",
            "volt millivolt kilovolt",
        }.Select(kind => kind.Split(' ')),
    ];

    private readonly Dictionary<int, string> chosen = [];

    // Each line of the file's own units is "name<>scale<>target".
    private readonly HashSet<string> scaled = [.. custom.Replace(@"\n", "\n", StringComparison.Ordinal)
        .Split('\n').Select(line => line.Split("<>"))
        .Where(parts => parts is [_, var scale, var target] && scale.Trim() != "1" && target.Trim() != "")
        .Select(parts => string.Join(' ', Words(parts[0])))];

    /// <summary>How many of the model's time units make one of these, if both are units of time.</summary>
    public double? InModelTime(string unit) => Words(unit) is [var word] && Seconds.TryGetValue(word, out var length)
        && Words(timeUnit) is [var own] && Seconds.TryGetValue(own, out var ownLength) ? length / ownLength : null;

    public void Check(string units, string owner, Place place)
    {
        if (areLabels) return;
        ModelException Refusal(string word, string other) =>
            new($"'{owner}' has the unit '{word}', which Insight Maker would convert to {other}. Units are not converted.",
                place);
        var words = Words(units);
        var phrase = $" {string.Join(' ', words)} ";
        if (scaled.FirstOrDefault(name => phrase.Contains($" {name} ", StringComparison.Ordinal)) is { } own)
            throw Refusal(own, "the unit that the file defines it by");
        foreach (var word in words)
        {
            if (InModelTime(word) is not (null or 1)) throw Refusal(word, $"the model's '{timeUnit}'");
            foreach (var (kind, _) in Kinds.Index().Where(kind => kind.Item.Contains(word)))
            {
                if (!chosen.TryAdd(kind, word) && chosen[kind] != word) throw Refusal(word, $"or from '{chosen[kind]}'");
            }
        }
    }

    private static string[] Words(string units) =>
        [.. Word().Matches(units).Select(word => word.Value.ToLowerInvariant().TrimEnd('s'))];

    [GeneratedRegex(@"\p{L}+")]
    private static partial Regex Word();
}
