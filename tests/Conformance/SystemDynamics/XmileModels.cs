using System.Globalization;
using System.Text.RegularExpressions;

namespace PoissonPlatform.Conformance.SystemDynamics;

/// <summary>The XMILE files of the SDXorg test-models, each against its folder's canonical output.</summary>
internal sealed partial class XmileModels(string? through = null)
    : Suite(through is null ? "xmile" : $"xmile-as-{through}", "xmile")
{
    private static readonly string[] Harmless = ["", "undeclared-isee-prefix", "output-columns-not-in-model"];
    private static readonly string[] Bookkeeping = ["time", "saveper", "initial_time", "final_time", "time_step"];

    public override IEnumerable<Case> Cases(string path) =>
        from row in File.ReadLines(Path.Combine(path, "files.tsv")).Skip(1).Select(line => line.Split('\t'))
        let file = Path.Combine(path, row[0], row[1])
        let defects = row[2].Split(',').Except(Harmless).ToList()
        where File.Exists(file)
        select new Case($"{row[0]}/{row[1]}", () => defects switch
        {
            [] => Run(file, row[3].Split(';')),
            ["initial-value-lost"] => Run(file, row[3].Split(';')) with { IsExpected = true },
            _ => Refusal(file),
        });

    public override bool IsMet(IReadOnlyList<Outcome> outcomes) => outcomes.All(outcome => outcome.IsExpected);

    public override string Remark(IReadOnlyList<Outcome> outcomes) =>
        "Those refused have a known defect, and those wrong do not state the model of their canonical output";

    private static Outcome Refusal(string file)
    {
        try
        {
            Product.Run(Product.Read("xmile", file), new RunSettings());
            return Outcome.Wrong("A file with a known defect ran.");
        }
        catch (ModelException refusal)
        {
            return new(Verdict.Refused, refusal.Message.Split('\n')[0]) { IsExpected = refusal.Problems[0].Place is not null };
        }
    }

    // A canonical output comes from the original model, whose method a converted file may misstate. That is no pass.
    private Outcome Run(string file, string[] absent)
    {
        var model = Product.Read("xmile", file);
        if (through is not null) model = Product.Converted(model, through);
        var folder = Path.GetDirectoryName(file)!;
        var output = File.Exists(Path.Combine(folder, "output.csv")) ? "output.csv" : "output.tab";
        var rows = File.ReadAllLines(Path.Combine(folder, output)).Where(line => line.Trim() != "")
            .Select(line => line.Split(output.EndsWith("csv", StringComparison.Ordinal) ? ',' : '\t')).ToList();
        if (Mismatch(model, rows, absent) is not { } mismatch) return Outcome.Passed;
        return model.Integrator != Integrator.Euler
            && Mismatch(model with { Integrator = Integrator.Euler }, rows, absent) is null
            ? new(Verdict.Wrong, $"The file names {model.Integrator}, but its canonical output is Euler's. {mismatch}")
            { IsExpected = true }
            : Outcome.Wrong(mismatch);
    }

    private static string? Mismatch(Model model, List<string[]> rows, string[] absent)
    {
        var span = ((Number)model.Time.End!).Value - ((Number)model.Time.Start).Value;
        var series = Product.Run(
            model, new RunSettings { Method = Method.Ode, Every = span / (rows.Count - 2), Record = ["all"] }).Series!;
        if (series.Time.Length != rows.Count - 1) return $"{series.Time.Length} rows, not {rows.Count - 1}.";
        foreach (var (column, name) in rows[0].Select(Key).Index().Where(each => each.Item != "" && !absent.Contains(each.Item)))
        {
            var values = name == "time" ? series.Time : series.Tracks.FirstOrDefault(track => Key(track.Name) == name)?.Mean;
            if (values is null && !Bookkeeping.Contains(name)) return $"There is no '{name}'.";
            foreach (var (row, actual) in (values ?? []).Index())
            {
                if (rows[row + 1].ElementAtOrDefault(column)?.Trim() is { Length: > 0 } cell
                    && !Agree(double.Parse(cell, CultureInfo.InvariantCulture), actual))
                    return $"'{name}' is {actual} at {series.Time[row]}, not {cell}.";
            }
        }

        return null;
    }

    private static bool Agree(double expected, double actual) =>
        Math.Abs(expected - actual) <= 1e-4 * Math.Max(Math.Abs(expected), Math.Abs(actual))
        || (Math.Abs(actual) <= 1e-6 && Math.Abs(expected) <= 3e-6);

    private static string Key(string name) => Separators().Replace(name.Trim().Trim('"').ToLowerInvariant(), "_");

    [GeneratedRegex("[ _]+")]
    private static partial Regex Separators();
}
