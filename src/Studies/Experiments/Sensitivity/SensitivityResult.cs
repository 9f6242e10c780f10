using PoissonPlatform.Charts;
using PoissonPlatform.Kernel.Phrasing;

namespace PoissonPlatform.Studies.Experiments;

/// <summary>The two kinds of sensitivity.</summary>
public enum SensitivityKind
{
    /// <summary>Slopes at the model's own values.</summary>
    Local,

    /// <summary>Shares of the variance over whole ranges.</summary>
    Sobol,
}

/// <summary>What one factor does to one output's mean.</summary>
/// <param name="Name">The factor.</param>
public sealed record Effect(string Name) : INamed
{
    /// <summary>The value at which the slope was taken.</summary>
    public double? Value { get; init; }

    /// <summary>The change in the mean for each unit of the factor.</summary>
    public MeanEstimate? Slope { get; init; }

    /// <summary>The percent by which the mean changes for each percent of the factor. Null if either is 0.</summary>
    public MeanEstimate? Elasticity { get; init; }

    /// <summary>The share of the variance that it explains alone. Null if the mean cannot be seen to vary.</summary>
    public MeanEstimate? FirstOrder { get; init; }

    /// <summary>The share with all its interactions.</summary>
    public MeanEstimate? Total { get; init; }
}

/// <summary>The sensitivity of one output.</summary>
/// <param name="Name">The output.</param>
/// <param name="Overall">Its mean at the model's values, or over the ranges.</param>
/// <param name="Factors">What each factor does.</param>
/// <param name="VarianceSaved">What the coupling of runs gained.</param>
public sealed record OutputSensitivity(
    string Name, MeanEstimate Overall, ImmutableArray<Effect> Factors, VarianceSaved VarianceSaved) : INamed
{
    /// <summary>The variance of its mean over the ranges, which the indices divide.</summary>
    public MeanEstimate? Variance { get; init; }

    /// <summary>The share of a single replication's variance over the ranges that is chance, and no factor's.</summary>
    public double? ChanceShare { get; init; }
}

/// <summary>The result of <c>sensitivity</c>.</summary>
/// <param name="Kind">Slopes or indices.</param>
/// <param name="Method">The method.</param>
/// <param name="Replications">The replications at each point.</param>
/// <param name="Points">The design points that were run.</param>
/// <param name="Outputs">The outputs.</param>
public sealed record SensitivityResult(
    SensitivityKind Kind, string Method, long Replications, int Points, ImmutableArray<OutputSensitivity> Outputs) : StudyResult
{
    private const int MostOutputs = 6;
    private const int MostBars = 20;

    private bool IsLocal => Kind == SensitivityKind.Local;

    private protected override IEnumerable<string> Answer()
    {
        yield return $"{(IsLocal ? "Slopes at the model's values" : "Sobol indices over the ranges")}, from "
            + $"{Say.Count(Points, "point")} "
            + $"with {Say.Count(Replications, "replication")} at each, by {Method}."
            + (Outputs.Length > MostOutputs
                ? $" The first {MostOutputs} outputs are shown; --output chooses, and --json has all." : "");
        foreach (var output in Outputs.Take(MostOutputs))
            yield return string.Join(' ', [.. IsLocal ? Steepest(output) : Largest(output), .. output.VarianceSaved.Sentences()]);
    }

    private protected override IEnumerable<ReportTable> Tables() => Outputs.Take(MostOutputs).Select(output => IsLocal
        ? ReportTable.Of(output.Name, Ranked(output), ("factor", e => e.Name), ("value", e => Say.Number(e.Value!.Value, 6)),
            ("slope", e => e.Slope!.Cell), ("elasticity", e => e.Elasticity?.Cell ?? "-"))
        : ReportTable.Of(output.Name, Ranked(output), ("factor", e => e.Name), ("first order", e => e.FirstOrder?.Cell ?? "-"),
            ("total", e => e.Total?.Cell ?? "-")));

    private protected override Chart Plot() => new($"Sensitivity of {Model}", [.. Outputs.Take(MostOutputs).Select(PanelOf)])
    {
        Caption = (IsLocal ? "The percent by which a mean changes for each percent of a factor."
            : "Each factor's share of the variance of a mean.")
            + (IsLocal && Replications == 1 ? "" : " Whiskers are 95% intervals."),
    };

    private static List<Effect> Ranked(OutputSensitivity output) =>
        [.. output.Factors.OrderByDescending(effect => Math.Abs((effect.Total ?? effect.Elasticity)?.Mean ?? 0))];

    private static IEnumerable<string> Steepest(OutputSensitivity output)
    {
        var clear = Ranked(output).Find(effect => effect.Slope!.ExcludesZero);
        yield return $"The mean of {output.Name} is {output.Overall.Words}.";
        yield return clear is null ? "No factor can be seen to move it."
            : clear.Elasticity is { } elasticity
                ? $"It responds most to {clear.Name}: 1% more changes it by {Say.Number(elasticity.Mean)}%"
                    + (elasticity.IsExact ? "." : $" (95% interval {Say.Range(elasticity.Ci95)}).")
                : $"For each unit of {clear.Name} it changes by {clear.Slope!.Words}.";
    }

    private static IEnumerable<string> Largest(OutputSensitivity output)
    {
        if (Ranked(output)[0] is not { FirstOrder: { } alone, Total: { } total } top)
        {
            yield return $"The mean of {output.Name} cannot be seen to vary over these ranges, so it has no indices.";
            yield break;
        }

        yield return $"{output.Name} depends most on {top.Name}. Its share of the variance of the mean is {alone.Words} alone, "
            + $"and {total.Words} with its interactions.";
        if (output.Factors.Where(effect => effect.Total!.Ci95.High < 0.01).Select(effect => effect.Name).ToList() is [_, ..] idle)
            yield return $"Under 1% is due to {Say.List(idle, "or")}.";
        if (output.ChanceShare is { } chance) yield return $"Chance makes up {Say.Percent(chance, 2)} of a single replication's "
            + "variance.";
    }

    private static IEnumerable<Mark> BarsOf(
        IEnumerable<MeanEstimate?> estimates, double offset, double half, int colour, string? label)
    {
        var known = estimates.Index().Where(row => row.Item is not null)
            .Select(row => (Y: row.Index + offset, Value: row.Item!)).ToList();
        var bars = known.Select(row =>
            new Bar(new(Math.Min(0, row.Value.Mean), Math.Max(0, row.Value.Mean)), new(row.Y - half, row.Y + half)));
        yield return new Bars([.. bars]) { Colour = colour, Label = label, Faint = true };
        yield return new Points(
            [.. known.Select(row => new Point(row.Value.Mean, row.Y, XInterval: row.Value.Whisker))])
        { Colour = colour };
    }

    private Panel PanelOf(OutputSensitivity output)
    {
        var effects = Ranked(output).Take(MostBars).ToList();
        var marks = IsLocal
            ? BarsOf(effects.Select(e => e.Elasticity), 0, 0.3, 0, null)
            : BarsOf(effects.Select(e => e.FirstOrder), -0.19, 0.17, 0, "first order")
                .Concat(BarsOf(effects.Select(e => e.Total), 0.19, 0.17, 1, "total"));
        return new(output.Name, new(IsLocal ? "elasticity" : "share of the variance"),
            new("") { Categories = [.. effects.Select(e => e.Name)] },
            [.. marks, new ReferenceLine(0, Vertical: true) { Dashed = false, Faint = true }]);
    }
}
