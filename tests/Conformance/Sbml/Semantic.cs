namespace PoissonPlatform.Conformance.Sbml;

/// <summary>
/// The deterministic cases, at the default tolerances. A refusal counts as right only if it names something that we do not
/// support and that the file holds. At least 99% of the other cases must pass.
/// </summary>
/// <param name="through">A format to convert each model to and from before it runs.</param>
internal sealed class Semantic(string? through = null)
    : Suite(through is null ? "semantic" : $"convert-to-{through}", "sbml-semantic")
{
    private static readonly (string InFile, string Name)[] Unsupported =
        [("<algebraicRule", "algebraic rule"), ("fast=\"true\"", "fast reaction"), ("<comp:", "'comp'"), ("<fbc:", "'fbc'")];

    public override IEnumerable<Case> Cases(string path) =>
        SuiteCase.All(path).Select(each => new Case(each.Name, () => Run(each)));

    public override bool IsMet(IReadOnlyList<Outcome> outcomes) =>
        outcomes.Count(outcome => !outcome.IsExpected) <= 0.01 * outcomes.Count(outcome => outcome is not NamedRefusal);

    public override string Remark(IReadOnlyList<Outcome> outcomes) => through is not null
        ? "Converted, read back and run"
        : string.Join(", ", outcomes.OfType<NamedRefusal>().CountBy(refusal => refusal.Detail)
            .Select(count => $"{count.Value} refused: {count.Key}"));

    private Outcome Run(SuiteCase each)
    {
        Model model;
        try
        {
            model = each.Model();
        }
        catch (ModelException refusal) when (Named(refusal.Problems[0], File.ReadAllText(each.ModelFile()!)) is { } name)
        {
            return new NamedRefusal(name) { IsExpected = true };
        }

        Series Solve(Model solved) => Product.Run(solved, each.Settings with { Method = Method.Ode, Replications = 1 }).Series!;
        var series = Solve(through is null ? model : Product.Converted(model, through));

        // Our own language holds the very same model, so not a digit may change.
        return through == "pos"
            && Solve(model).Tracks.FirstOrDefault(track => !track.Mean.SequenceEqual(series[track.Name].Mean)) is { } changed
            ? Outcome.Wrong($"{changed.Name} differs from the original's.")
            : Compare(each, series);
    }

    private static string? Named(Problem problem, string file) => Unsupported
        .FirstOrDefault(part => problem.Place is not null && file.Contains(part.InFile) && problem.Cause.Contains(part.Name))
        .Name;

    private static Outcome Compare(SuiteCase each, Series series)
    {
        var (absolute, relative) = (each.Number("absolute"), each.Number("relative"));
        foreach (var (name, (_, expected)) in each.Recorded.Zip(each.Expected().Skip(1)))
        {
            if (expected.Length != series.Time.Length)
                return Outcome.Wrong($"There are {series.Time.Length} rows, not {expected.Length}.");
            foreach (var (time, actual, wanted) in series.Time.Zip(series[name].Mean, expected))
            {
                var isClose = double.IsFinite(wanted)
                    ? Math.Abs(wanted - actual) <= absolute + relative * Math.Abs(wanted)
                    : wanted.Equals(actual);
                if (!isClose) return Outcome.Wrong($"{name} is {actual} at time {time}, not {wanted}.");
            }
        }

        return Outcome.Passed;
    }

    private sealed record NamedRefusal(string Detail) : Outcome(Verdict.Refused, Detail);
}
