using PoissonPlatform.Charts;
using PoissonPlatform.Kernel.Phrasing;

namespace PoissonPlatform.Studies.Steps;

/// <summary>Whether a step is short enough.</summary>
/// <param name="Method">The method.</param>
/// <param name="Replications">How many were run at each step.</param>
/// <param name="Tolerance">The accepted bias, as a share of each mean.</param>
/// <param name="Steps">The steps, from the longest.</param>
public sealed record StepResult(string Method, long Replications, double Tolerance, ImmutableArray<double> Steps) : StudyResult
{
    private const int MostPanels = 6;

    /// <summary>The step that suits every output.</summary>
    public double RecommendedDt => Outputs.Min(output => output.RecommendedDt);

    /// <summary>How each output depends on the step.</summary>
    public ImmutableArray<StepBias> Outputs { get; init; } = [];

    private protected override IEnumerable<string> Answer()
    {
        var worst = Outputs.MinBy(output => output.RecommendedDt)!;
        var (at, step, tolerance) = (worst.Steps[0], Say.Number(Steps[0]), Say.Percent(Tolerance));
        string Within(Interval interval) => Replications > 1 ? $" (95% interval {Say.Range(interval)})" : "";
        yield return RecommendedDt >= Steps[0] ? $"The step {step} is short enough for a tolerance of {tolerance}."
            : Math.Abs(at.Bias) - (at.BiasCi95.High - at.Bias) > worst.Allowed
                ? $"The step {step} is too long for a tolerance of {tolerance}. Use dt = {Say.Number(RecommendedDt)}."
                : $"The step {step} is not shown to meet a tolerance of {tolerance}. A step of "
                    + $"{Say.Number(RecommendedDt)} does, and more replications may show that a longer one would.";
        yield return $"At dt = {step}, {worst.Name} is off by {Say.Number(at.Bias)}{Within(at.BiasCi95)}. "
            + "Extrapolated to a step of 0, it is "
            + $"{Say.Number(worst.Extrapolated, Replications > 1 ? 4 : 7)}{Within(worst.Ci95)}.";
        if (Replications > 1 && worst.VarianceRatio is > 1.2 and < double.MaxValue)
        {
            yield return $"Each step had {Say.Count(Replications, "replication")}. Coupling their "
                + $"random numbers cut the variance of the bias by a factor of {Say.Number(worst.VarianceRatio, 3)}.";
        }
    }

    private protected override IEnumerable<ReportTable> Tables() =>
    [
        ReportTable.Of("Means by step", Outputs,
        [
            ("output", o => o.Name),
            .. Steps.Select((dt, i) => (Say.Number(dt), (Func<StepBias, string>)(o => Say.Number(o.Steps[i].Mean, 6)))),
            ("0", o => Say.Number(o.Extrapolated, 6)),
        ]),
        ReportTable.Of(
            $"Bias at dt = {Say.Number(Steps[0])}", Outputs, ("output", o => o.Name), ("bias", o => Say.Number(o.Bias)),
            ("95% interval", o => Replications > 1 ? Say.Range(o.Steps[0].BiasCi95) : "-"),
            ("allowed", o => Say.Number(o.Allowed, 3)),
            ("order", o => Say.Count(o.Order)), ("use dt", o => Say.Number(o.RecommendedDt))),
    ];

    private protected override Chart Plot() => new($"{Model}: step bias", [.. Outputs.Take(MostPanels).Select(Panel)])
    { Caption = "The mean at each step less the mean extrapolated to a step of 0, with 95% intervals." };

    private Panel Panel(StepBias output) => new(output.Name, new("dt") { Min = 0 }, new($"bias of {output.Name}"),
    [
        new Ribbon([0, Steps[0]], [-output.Allowed, -output.Allowed], [output.Allowed, output.Allowed]) { Label = "allowed",
            Colour = 2 },
        new Line([.. Steps, 0], [.. output.Steps.Select(at => at.Bias), 0]) { Faint = true },
        new Points([.. output.Steps.Select(at => new Point(at.Dt, at.Bias, at.BiasCi95))]),
        new ReferenceLine(output.RecommendedDt, Vertical: true) { Label = "recommended", Colour = 1 },
    ]);
}
