using System.Text.Json.Serialization;
using PoissonPlatform.Charts;
using PoissonPlatform.Kernel.Phrasing;
using PoissonPlatform.Studies.Inference;

namespace PoissonPlatform.Studies.Comparison;

/// <summary>How one output differs between two sides.</summary>
/// <param name="Name">The output's name.</param>
/// <param name="A">Its mean on side A.</param>
/// <param name="B">Its mean on side B.</param>
/// <param name="Mean">B less A.</param>
/// <param name="Ci95">The 95% interval of that difference.</param>
public sealed record Difference(
    string Name, double A, double B, [property: JsonPropertyName("difference")] double Mean, Interval Ci95) : INamed
{
    /// <summary>The p-value of equal means.</summary>
    public double MeanPValue { get; init; }

    /// <summary>The greatest gap between the two distribution functions.</summary>
    public double Distance { get; init; }

    /// <summary>The p-value of equal distributions.</summary>
    public double DistributionPValue { get; init; }

    /// <summary>The verdict on the means, which allows for the number of tests.</summary>
    public bool MeansDiffer { get; init; }

    /// <summary>The verdict on the distributions, which differ if their means do.</summary>
    public bool DistributionsDiffer { get; init; }

    /// <summary>The variance that the difference would have between independent runs, over that which it has.</summary>
    public double VarianceRatio { get; init; }

    /// <summary>The p-p plot: A's distribution function, and B's at the same values.</summary>
    public ImmutableArray<ImmutableArray<double>> Pp { get; init; } = [];

    internal static Difference Of(string name, double[] a, double[] b, int seed, CancellationToken cancellation)
    {
        var (first, second, gap) = (Estimate.Of(a), Estimate.Of(b), Estimate.Of(a.Zip(b, (x, y) => x == y ? 0 : y - x)));
        var counts = new PairedCounts(a, b);
        return new(name, first.Mean, second.Mean, gap.Mean, gap.Ci95)
        {
            MeanPValue = gap.PValue(0, 1e-12 * Math.Abs(double.IsFinite(first.Mean) ? first.Mean : 0)),
            Distance = counts.Distance,
            DistributionPValue = counts.PValue(seed, cancellation),
            VarianceRatio = (first.Sd * first.Sd + second.Sd * second.Sd) / (gap.Sd * gap.Sd),
            Pp = [.. counts.Cdfs.Select(point => ImmutableArray.Create(point.A, point.B))],
        };
    }
}

/// <summary>Whether two models, methods or scenarios agree.</summary>
/// <param name="A">What side A is.</param>
/// <param name="B">What side B is.</param>
/// <param name="Replications">How many each side had.</param>
/// <param name="Level">The chance of any false alarm.</param>
public sealed record CompareResult(string A, string B, long Replications, double Level) : StudyResult
{
    private const int MostPlotted = 4;

    /// <summary>Whether any output differs.</summary>
    public bool Differ => Outputs.Any(output => output.DistributionsDiffer);

    /// <summary>Whether both sides drew from the same streams.</summary>
    public bool CommonRandomNumbers { get; init; }

    /// <summary>Each output's difference.</summary>
    public ImmutableArray<Difference> Outputs { get; init; } = [];

    private protected override IEnumerable<string> Answer()
    {
        var differing = Outputs.Where(output => output.DistributionsDiffer).ToList();
        var shown = differing.FirstOrDefault() ?? Outputs[0];
        yield return $"A is {A}. B is {B}.";
        yield return (Differ ? $"They differ in {Say.List(differing.Select(output => output.Name))}."
            : "No difference was found.")
                + $" The mean of {shown.Name} is {Say.Number(shown.A)} in A and {Say.Number(shown.B)} in B: a difference of "
            + $"{Say.Number(shown.Mean)} (95% interval {Say.Range(shown.Ci95)}).";
        if (Replications == 1) yield break;
        var saving = CommonRandomNumbers && shown.VarianceRatio is > 1.2 and < double.MaxValue
            ? $" Common random numbers cut the variance of that difference by a factor of {Say.Number(shown.VarianceRatio, 3)}."
            : "";
        yield return $"With {Say.Count(Replications, "replication")} of each, the chance of any "
            + $"false alarm is at most {Say.Percent(Level)}.{saving}";
    }

    private protected override IEnumerable<ReportTable> Tables() =>
    [
        ReportTable.Of(
            "", Outputs, ("output", o => o.Name), ("A", o => Say.Number(o.A)), ("B", o => Say.Number(o.B)),
            ("B - A", o => Say.Number(o.Mean)),
            ("95% interval", o => Say.Range(o.Ci95)), ("p, means", o => Say.PValue(o.MeanPValue)),
            ("greatest gap", o => Say.Number(o.Distance, 2)), ("p, shapes", o => Say.PValue(o.DistributionPValue)),
            ("verdict", o => o.MeansDiffer ? "means differ" : o.DistributionsDiffer ? "shapes differ" : "none found")),
    ];

    private protected override Chart Plot() => new(
        $"{Model}: p-p plots",
        [.. Outputs.OrderBy(output => output.Pp.Length < 2).Take(MostPlotted).Where(Varies).Select(PpPlot)])
    { Caption = $"A is {A}. B is {B}. Equal distributions lie on the diagonal." };

    private static bool Varies(Difference output, int place) => place == 0 || output.Pp.Length > 1;

    private static Panel PpPlot(Difference output) => new(
        $"{output.Name}: p {(output.DistributionPValue < 1e-6 ? "" : "= ")}{Say.PValue(output.DistributionPValue)}",
        new("share of A at or below a value") { Min = 0, Max = 1 }, new("share of B") { Min = 0, Max = 1 },
        [new Line([0, 1], [0, 1]) { Dashed = true, Colour = 1 },
            new Points([.. output.Pp.Select(point => new Point(point[0], point[1]))])]);
}
