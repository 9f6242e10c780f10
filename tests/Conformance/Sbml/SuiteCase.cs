using System.Globalization;

namespace PoissonPlatform.Conformance.Sbml;

/// <summary>One folder of the SBML Test Suite: a model, its settings and its expected results.</summary>
internal sealed class SuiteCase(string folder)
{
    private readonly Dictionary<string, string> settings = File.ReadLines(Directory.GetFiles(folder, "*-settings.txt").Single())
        .Select(line => line.Split(':', 2, StringSplitOptions.TrimEntries)).Where(pair => pair.Length == 2)
        .ToDictionary(pair => pair[0], pair => pair[1]);

    public string Name { get; } = Path.GetFileName(folder);

    /// <summary>Its variables by our names for them.</summary>
    public ImmutableArray<string> Recorded =>
        [.. List("variables").Select(id => List("concentration").Contains(id) ? $"[{id}]" : id)];

    public RunSettings Settings =>
        new() { Until = Number("duration"), Every = Number("duration") / Number("steps"), Record = Recorded };

    public static IEnumerable<SuiteCase> All(string path) =>
        Directory.GetDirectories(path).Order(StringComparer.Ordinal).Select(each => new SuiteCase(each));

    /// <summary>The file of the newest level and version that starts so, if there is one.</summary>
    public string? ModelFile(string level = "") =>
        Directory.GetFiles(folder, $"{Name}-sbml-{level}*.xml").Max(StringComparer.Ordinal);

    public Model Model(string level = "") => Product.Read("sbml", ModelFile(level)!);

    public double Number(string key) => Parse(settings[key]);

    public string[] List(string key) =>
        settings.GetValueOrDefault(key, "")
            .Split([',', '(', ')'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    /// <summary>The columns of expected results, with their headings.</summary>
    public List<(string Heading, double[] Values)> Expected()
    {
        var rows = File.ReadLines(Path.Combine(folder, $"{Name}-results.csv")).Where(line => !string.IsNullOrWhiteSpace(line))
            .Select(line => line.Split(',', StringSplitOptions.TrimEntries)).ToList();
        return [.. rows[0].Select((heading, i) => (heading, rows.Skip(1).Select(row => Parse(row[i])).ToArray()))];
    }

    public static double Parse(string text) =>
        double.Parse(text.ToUpperInvariant().Replace("INF", "Infinity"), CultureInfo.InvariantCulture);
}
