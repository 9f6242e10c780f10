using PoissonPlatform.Charts;
using PoissonPlatform.Kernel.Phrasing;

namespace PoissonPlatform.Studies.Bias;

/// <summary>An output's mean with one kind of chance switched off.</summary>
/// <param name="Chance">The kind.</param>
/// <param name="Mean">The mean.</param>
/// <param name="Ci95">Its 95% interval.</param>
public sealed record MeanWithout(ChanceKind Chance, double Mean, Interval Ci95);

/// <summary>The test of one output.</summary>
/// <param name="Name">The output's name.</param>
/// <param name="Mean">Its mean in the stochastic model.</param>
/// <param name="Sd">Its standard deviation there.</param>
/// <param name="Ci95">The mean's 95% interval.</param>
/// <param name="Deterministic">Its value with no chance of any kind.</param>
/// <param name="PValue">The p-value of this output alone.</param>
/// <param name="Biased">The verdict, which allows for the number of tests.</param>
public sealed record OutputBias(string Name, double Mean, double Sd, Interval Ci95, double Deterministic,
    double PValue, bool Biased) : INamed
{
    /// <summary>The deterministic value less the mean, over the size of the mean.</summary>
    public double RelativeError => Deterministic == Mean ? 0 : (Deterministic - Mean) / Math.Abs(Mean);

    /// <summary>The mean without each kind of chance, if the model has more than one.</summary>
    public ImmutableArray<MeanWithout> Without { get; init; } = [];
}

/// <summary>Whether a deterministic model gives what happens on average.</summary>
/// <param name="Method">The method of the stochastic side.</param>
/// <param name="Replications">How many were run.</param>
/// <param name="Level">The chance of any false alarm.</param>
/// <param name="Tolerance">The relative error that was accepted.</param>
public sealed record BiasResult(string Method, long Replications, double Level, double Tolerance) : StudyResult
{
    private const int MostPanels = 6;

    /// <summary>Whether any output or path is biased.</summary>
    public bool Biased => Outputs.Any(output => output.Biased) || BiasedPaths.Any();

    /// <summary>The step that both sides took, unless both were exact.</summary>
    public double? Step { get; init; }

    /// <summary>The test of each output.</summary>
    public ImmutableArray<OutputBias> Outputs { get; init; } = [];

    /// <summary>The test along time.</summary>
    public BiasSeries? Series { get; init; }

    /// <summary>What in the model can cause bias.</summary>
    public ImmutableArray<Cause> Causes { get; init; } = [];

    private IEnumerable<PathBias> BiasedPaths => Series?.Tracks.Where(track => track.BiasedFrom is not null) ?? [];

    private protected override IEnumerable<string> Answer()
    {
        var beyond = Tolerance > 0 ? $" by more than {Say.Percent(Tolerance)}" : "";
        var biased = Outputs.Where(output => output.Biased).ToList();
        var shown = biased.FirstOrDefault() ?? Outputs[0];
        var verdict = biased.Count == 0 ? $"No output of the deterministic model was found to be biased{beyond}."
            : $"The deterministic model is biased{beyond} in {Say.List(biased.Select(output => output.Name))}.";
        yield return $"{verdict} It gives {Say.Number(shown.Deterministic)} for {shown.Name}, where the stochastic mean is "
            + $"{Say.Number(shown.Mean)} (95% interval {Say.Range(shown.Ci95)}).";
        if (Series is not null)
        {
            var paths = BiasedPaths.Select(track => $"{track.Name} from t = {Say.Number(track.BiasedFrom!.Value)}").ToList();
            yield return paths.Count == 0 ? "No bias was found along time." : $"Along time it is biased in {Say.List(paths)}.";
        }

        var footing = Step is { } step ? $"Both sides took steps of {Say.Number(step)}"
            : $"Both sides are exact in time ({Method})";
        yield return $"{footing}, so step error plays no part. With {Say.Count(Replications, "replication")}, "
            + $"the chance of any false alarm is at most {Say.Percent(Level)}.";
        yield return Causes.IsEmpty
            ? "The model is linear, stays positive and ends at a fixed time, so in theory it is "
                + "unbiased (Gustafsson and Sternad 2013)."
            : $"{(Biased ? "The likely causes" : "What could still bias it at other values")}, from "
                + "Gustafsson and Sternad (2013):";
        foreach (var cause in Causes)
            yield return $"({cause.Factor}) {cause.Kind}, in {Say.List(cause.Where, most: 6)}: {cause.Because}.";
    }

    private protected override IEnumerable<ReportTable> Tables()
    {
        yield return ReportTable.Of(
            "", Outputs, ("output", o => o.Name), ("deterministic", o => Say.Number(o.Deterministic)),
            ("mean", o => Say.Number(o.Mean)),
            ("95% interval", o => Say.Range(o.Ci95)),
            ("error", o => double.IsFinite(o.RelativeError) ? Say.Percent(o.RelativeError) : "-"),
            ("p", o => Say.PValue(o.PValue)), ("verdict", o => o.Biased ? "biased" : "no bias found"));
        if (Outputs[0].Without.IsEmpty) yield break;
        yield return ReportTable.Of("The mean with each kind of chance switched off", Outputs,
        [
            ("output", o => o.Name),
            ("all on", o => Say.Number(o.Mean)),
            .. Outputs[0].Without.Select((off, i) =>
                (Title(off.Chance), (Func<OutputBias, string>)(o => WithWidth(o.Without[i])))),
            ("all off", o => Say.Number(o.Deterministic)),
        ]);
    }

    private protected override Chart Plot() => new($"{Model}: the deterministic model against the stochastic mean",
    [
        Chances(Outputs.FirstOrDefault(output => output.Biased && double.IsFinite(output.Deterministic)) ?? Outputs[0]),
        .. (Series?.Tracks ?? []).Take(MostPanels - 1).Select(track => Series!.Plot(track)),
    ])
    { Caption = $"Means of {Say.Count(Replications, "replication")}, with 95% intervals." };

    private static string WithWidth(MeanWithout off) => $"{Say.Number(off.Mean)} ± {Say.Number(off.Ci95.High - off.Mean, 2)}";

    private static string Title(ChanceKind chance) => chance switch
    {
        ChanceKind.Demographic => "no demographic",
        ChanceKind.InitialValue => "no initial value",
        _ => "no environmental",
    };

    private static Panel Chances(OutputBias output) => new(
        $"{output.Name}: {(output.Biased ? "biased" : "no bias found")}", new(output.Name),
        new("") { Categories = ["stochastic", .. output.Without.Select(off => Title(off.Chance)), "deterministic"] },
        [
            new Points([new(output.Mean, 0, XInterval: output.Ci95),
                .. output.Without.Select((off, i) => new Point(off.Mean, i + 1, null, off.Ci95))]),
            new Points([new(output.Deterministic, output.Without.Length + 1)]) { Colour = 1 },
        ]);
}
