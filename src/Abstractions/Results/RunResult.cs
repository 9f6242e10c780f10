namespace PoissonPlatform;

/// <summary>The finished statistics of a run.</summary>
/// <param name="Model">The model's name.</param>
/// <param name="Method">The method in lower case, or <c>mixed</c> where the model's own <c>by</c> clauses differ.</param>
/// <param name="Replications">How many were run.</param>
/// <param name="Settings">The settings with the seed, step and end filled in. They reproduce the run.</param>
public sealed record RunResult(string Model, string Method, long Replications, RunSettings Settings)
{
    /// <summary>The declared outputs in written order, then the final value of each state.</summary>
    public ImmutableArray<OutputSummary> Outputs { get; init; } = [];

    /// <summary>The correlations between outputs.</summary>
    public Correlations? Correlations { get; init; }

    /// <summary>The series, if a grid was asked for.</summary>
    public Series? Series { get; init; }

    /// <summary>What the user should know.</summary>
    public ImmutableArray<string> Warnings { get; init; } = [];

    /// <summary>The time from the loaded model to the finished statistics, compilation included.</summary>
    public double SimulateSeconds { get; init; }

    /// <summary>How many workers of a cluster did some of the work. It is null for a run on one machine.</summary>
    public int? Workers { get; init; }

    /// <summary>The model and plugins that it came from. The host fills it in; the kernel alone does not.</summary>
    public Provenance? Provenance { get; init; }

    /// <summary>How it was executed. The host fills it in for <c>run --profile</c>; otherwise it is null.</summary>
    public Execution? Execution { get; init; }

    /// <summary>The summary of the output with this name.</summary>
    public OutputSummary this[string output] =>
        Outputs.FirstOrDefault(summary => summary.Name == output)
        ?? throw new KeyNotFoundException(
        $"There is no output '{output}'.{Spelling.Suggest(output, Outputs.Select(o => o.Name))}");
}

/// <summary>The distribution of one output over the replications.</summary>
/// <param name="Name">The output's name.</param>
/// <param name="Count">The number of values.</param>
/// <param name="Mean">Their mean.</param>
/// <param name="Sd">Their sample standard deviation, which is 0 for a single value.</param>
/// <param name="Ci95">The 95% confidence interval of the mean.</param>
/// <param name="Min">The least.</param>
/// <param name="Max">The greatest.</param>
public sealed record OutputSummary(string Name, long Count, double Mean, double Sd, Interval Ci95, double Min, double Max)
{
    /// <summary>Quantiles, by ascending level.</summary>
    public ImmutableArray<Quantile> Quantiles { get; init; } = [];

    /// <summary>Adjacent bins of equal width that cover the finite values.</summary>
    public ImmutableArray<Bin> Histogram { get; init; } = [];

    /// <summary>The same output in the embedded deterministic model, if that was run and gave one.</summary>
    public double? Deterministic { get; init; }
}

/// <summary>A range of values.</summary>
/// <param name="Low">The lower end.</param>
/// <param name="High">The upper end.</param>
public readonly record struct Interval(double Low, double High);

/// <summary>The least value at or below which a share of the replications lie.</summary>
/// <param name="Level">The share, from 0 to 1.</param>
/// <param name="Value">The value.</param>
public readonly record struct Quantile(double Level, double Value);

/// <summary>One bar of a histogram.</summary>
/// <param name="Low">The lower edge, included.</param>
/// <param name="High">The upper edge, excluded.</param>
/// <param name="Count">The number of values in it.</param>
public readonly record struct Bin(double Low, double High, long Count);

/// <summary>Pearson's correlations between outputs. One that does not vary has NaN.</summary>
/// <param name="Names">The outputs.</param>
/// <param name="Matrix">One row for each name.</param>
public sealed record Correlations(ImmutableArray<string> Names, ImmutableArray<ImmutableArray<double>> Matrix);
