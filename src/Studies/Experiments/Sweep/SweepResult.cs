using PoissonPlatform.Charts;
using PoissonPlatform.Kernel.Phrasing;

namespace PoissonPlatform.Studies.Experiments;

/// <summary>One output at one point of a sweep.</summary>
/// <param name="Name">The output.</param>
/// <param name="Mean">Its mean.</param>
/// <param name="Ci95">The mean's interval.</param>
/// <param name="Difference">Its mean less that at the first point.</param>
public sealed record SweepMean(string Name, double Mean, Interval Ci95, MeanEstimate? Difference) : INamed
{
    internal MeanEstimate Estimate => new(Mean, Ci95);
}

/// <summary>One point of a sweep.</summary>
/// <param name="Set">The factors' values.</param>
/// <param name="Outputs">What came of them.</param>
public sealed record SweepPoint(ImmutableSortedDictionary<string, double> Set, ImmutableArray<SweepMean> Outputs);

/// <summary>One output over a whole sweep.</summary>
/// <param name="Name">The output.</param>
/// <param name="VarianceSaved">What the coupling of runs gained.</param>
public sealed record SweptOutput(string Name, VarianceSaved VarianceSaved) : INamed;

/// <summary>The result of <c>sweep</c>.</summary>
/// <param name="Design">The layout.</param>
/// <param name="Method">The method.</param>
/// <param name="Replications">The replications at each point.</param>
/// <param name="Outputs">The outputs.</param>
/// <param name="Points">The points. In a grid, the first factor changes fastest.</param>
public sealed record SweepResult(
    SweepDesign Design, string Method, long Replications, ImmutableArray<SweptOutput> Outputs, ImmutableArray<SweepPoint> Points)
    : StudyResult
{
    private const int MostOutputs = 6;
    private const int MostRows = 200;
    private const int MostLines = 8;
    private const int MostPanels = 12;
    private const int MostWhiskers = 100;

    internal ImmutableArray<Factor> Factors { get; init; } = [];

    private IEnumerable<int> Shown => Enumerable.Range(0, Math.Min(Outputs.Length, MostOutputs));

    private protected override IEnumerable<string> Answer()
    {
        yield return $"{Say.Count(Points.Length, "point")} of a {(Design == SweepDesign.Grid ? "grid" : "Latin hypercube")} over "
            + $"{Say.List(Factors.Select(factor => factor.Name))}, with {Say.Count(Replications, "replication")} at each, by "
            + $"{Method}."
            + (Outputs.Length > MostOutputs
                ? $" The first {MostOutputs} outputs are shown; --output chooses, and --json has all." : "");
        foreach (var o in Shown) yield return string.Join(' ', [Extremes(o), .. Outputs[o].VarianceSaved.Sentences()]);
    }

    private protected override IEnumerable<ReportTable> Tables()
    {
        var factors = Factors.Select(f => (f.Name, (Func<SweepPoint, string>)(point => Say.Number(point.Set[f.Name], 6))));
        var rest = Points.Length > MostRows ? $" (the first {MostRows} points; --json has all)" : "";
        return Shown.Select(o => ReportTable.Of(Outputs[o].Name + rest, Points.Take(MostRows),
        [
            .. factors,
            ("mean", point => point.Outputs[o].Estimate.Cell),
            ("less the first", point => point.Outputs[o].Difference?.Cell ?? ""),
        ]));
    }

    private protected override Chart Plot()
    {
        var lines = Points.GroupBy(point => Where(point, Factors.Skip(1))).ToList();
        var panels = Design == SweepDesign.Grid && lines.Count <= MostLines
            ? Shown.Select(o => PanelOf(o, Factors[0], lines.SelectMany((line, colour) => Curve(o, line, colour))))
            : Shown.SelectMany(o => Factors.Select(factor => PanelOf(o, factor, [Dots(o, factor, Points)])));
        return new($"Sweep of {Model}", [.. panels.Take(MostPanels)])
        {
            Caption = Replications > 1 ? $"Means of {Say.Count(Replications, "replication")}, with 95% intervals." : "",
        };
    }

    private static string Where(SweepPoint point, IEnumerable<Factor> factors) =>
        Factor.Describe(factors, factors.Select(factor => point.Set[factor.Name]));

    private static Points Dots(int o, Factor factor, IReadOnlyCollection<SweepPoint> points) => new(
    [
        .. points.Select(point => new Point(
            point.Set[factor.Name], point.Outputs[o].Mean,
                points.Count > MostWhiskers ? null : point.Outputs[o].Estimate.Whisker)),
    ]);

    private string Extremes(int o)
    {
        var (name, ranked) =
            (Outputs[o].Name, Points.Where(p => !double.IsNaN(p.Outputs[o].Mean)).OrderBy(p => p.Outputs[o].Mean).ToList());
        if (ranked is not [var least, .., var most] || least.Outputs[o].Mean == most.Outputs[o].Mean)
            return ranked.Count == 0 ? $"{name} has no mean at any point."
                : $"{name} is {ranked[0].Outputs[o].Estimate.Words} throughout.";
        if (Points is [var one, var other] && other.Outputs[o].Difference is { } change)
        {
            return $"From {Where(one, Factors)} to {Where(other, Factors)}, the mean of {name} changes by {change.Words}"
                + (change.ExcludesZero ? "." : ", which may be chance.");
        }

        return $"The mean of {name} is lowest with {Where(least, Factors)}, at {least.Outputs[o].Estimate.Words}, "
            + $"and highest with {Where(most, Factors)}, at {most.Outputs[o].Estimate.Words}.";
    }

    private Panel PanelOf(int o, Factor factor, IEnumerable<Mark> marks) =>
        new(Outputs[o].Name, new(factor.Name) { Logarithmic = factor.Logarithmic, Whole = factor.Whole }, new("mean"),
            [.. marks]);

    private IEnumerable<Mark> Curve(int o, IGrouping<string, SweepPoint> line, int colour)
    {
        var dots = Dots(o, Factors[0], [.. line.OrderBy(point => point.Set[Factors[0].Name])]) with { Colour = colour };
        var (x, y) = (dots.Items.Select(dot => dot.X), dots.Items.Select(dot => dot.Y));
        return [new Line([.. x], [.. y]) { Colour = colour, Label = line.Key == "" ? null : line.Key }, dots];
    }
}
