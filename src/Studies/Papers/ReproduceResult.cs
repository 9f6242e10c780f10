using PoissonPlatform.Charts;
using PoissonPlatform.Kernel.Phrasing;

namespace PoissonPlatform.Studies.Papers;

/// <summary>What is made of a printed value.</summary>
public enum Agreement
{
    /// <summary>It is right, within its own rounding and sampling error.</summary>
    Agrees,

    /// <summary>It is what Euler's method gives, and not the exact value.</summary>
    StepError,

    /// <summary>It is further off than its rounding and sampling error explain.</summary>
    Off,
}

/// <summary>One number of a paper.</summary>
/// <param name="Paper">The paper.</param>
/// <param name="Quantity">Where it stands, and what it is.</param>
/// <param name="Printed">It as printed, with its interval. Empty if the paper only plots it.</param>
/// <param name="Ours">Our value.</param>
/// <param name="Method">How we got it, with the step.</param>
/// <param name="Exact">The exact value, where that is known.</param>
public sealed record Finding(string Paper, string Quantity, string Printed, double Ours, string Method, double? Exact)
{
    /// <summary>The paper's value.</summary>
    public double? Published { get; init; }

    /// <summary>The 95% interval of ours, if that is a sample's.</summary>
    public Interval? Ci95 { get; init; }

    /// <summary>The paper's value against the exact one, or else against ours.</summary>
    public Agreement? Verdict { get; init; }
}

/// <summary>A paper, and what in it cannot be rerun.</summary>
/// <param name="Name">Its short name.</param>
/// <param name="Title">Its authors and subject.</param>
/// <param name="NotRerun">What cannot be rerun, and why.</param>
public sealed record PaperNote(string Name, string Title, ImmutableArray<string> NotRerun) : INamed;

/// <summary>The papers' numbers beside ours.</summary>
/// <param name="Findings">One for each number.</param>
/// <param name="Papers">The papers.</param>
public sealed record ReproduceResult(ImmutableArray<Finding> Findings, ImmutableArray<PaperNote> Papers) : StudyResult
{
    private protected override IEnumerable<string> Answer()
    {
        var verdicts = Findings.Where(finding => finding.Verdict is not null).ToLookup(finding => finding.Verdict);
        yield return $"Of {verdicts.Sum(group => group.Count())} printed values, {verdicts[Agreement.Agrees].Count()} agree, "
            + $"{verdicts[Agreement.StepError].Count()} carry the error of their step, and "
            + $"{verdicts[Agreement.Off].Count()} are off. One 95% interval in twenty misses by chance.";
        foreach (var off in verdicts[Agreement.Off])
        {
            yield return $"Off in {off.Paper}, {off.Quantity}: it prints {off.Printed}, and "
                + (off.Exact is { } exact ? $"the exact value is {Say.Number(exact)}." : $"we get {Ours(off)}.");
        }
    }

    private protected override IEnumerable<ReportTable> Tables() =>
    [
        .. Papers.Select(paper => ReportTable.Of(
            paper.Title, Findings.Where(finding => finding.Paper == paper.Name), ("quantity", f => f.Quantity),
            ("paper", f => f.Printed == "" ? "-" : f.Printed), ("ours", Ours), ("by", f => f.Method),
            ("exact", f => f.Exact is { } exact ? Say.Number(exact, 6) : "-"),
            ("verdict", f => f.Verdict switch
            {
                Agreement.Agrees => "agrees",
                Agreement.StepError => "step error",
                Agreement.Off => "OFF",
                _ => "-",
            }))),
        ReportTable.Of(
            "What cannot be rerun", Papers.SelectMany(paper => paper.NotRerun, (paper, why) => (paper.Name, why)),
            ("paper", row => row.Name), ("why", row => row.why)),
    ];

    private protected override Chart Plot() => new("The papers and Poisson against the exact values", [.. Papers.Select(Panel)])
    {
        Caption = "Each point is a value's error as a percentage of the exact one, in the order of "
        + "the table. Ours have 95% intervals."
    };

    private static string Ours(Finding finding) => finding.Ci95 is { } interval
        ? $"{Say.Number(finding.Ours)} ± {Say.Number(interval.High - finding.Ours, 2)}"
        : Say.Number(finding.Ours, 6);

    // A share of a value that is nearly 0 says nothing.
    private Panel Panel(PaperNote paper)
    {
        var rows = Findings.Where(finding => finding.Paper == paper.Name).Index()
            .Where(row => Math.Abs(row.Item.Exact ?? 0) > 0.1).ToList();
        static double Error(double? value, Finding finding) => 100 * ((value ?? double.NaN) / finding.Exact!.Value - 1);
        static Interval? Whisker(Finding f) => f.Ci95 is { } ci ? new(Error(ci.Low, f), Error(ci.High, f)) : null;
        return new(paper.Name, new("row") { Whole = true }, new("error, %"),
        [
            new ReferenceLine(0) { Faint = true },
            new Points([.. rows.Select(row =>
                new Point(row.Index + 1, Error(row.Item.Ours, row.Item), Whisker(row.Item)))]) { Label = "ours" },
            new Points([.. rows.Select(row => new Point(row.Index + 1, Error(row.Item.Published, row.Item)))]) { Label = "paper",
                Colour = 1 },
        ]);
    }
}
