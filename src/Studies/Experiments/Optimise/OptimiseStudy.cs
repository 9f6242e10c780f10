using MathNet.Numerics.Distributions;

namespace PoissonPlatform.Studies.Experiments;

/// <summary>The options of <c>optimise</c>.</summary>
public sealed record OptimiseOptions
{
    /// <summary>The factors.</summary>
    [Option("A parameter or start value to choose, with its bounds, which may end in :log and :whole.",
        Value = "NAME=LOW:HIGH", Required = true)]
    public ImmutableArray<Factor> Vary { get; init; } = [];

    /// <summary>The output whose mean should be least.</summary>
    [Option("The output whose mean should be least.", Value = "OUTPUT")]
    public string? Minimise { get; init; }

    /// <summary>The output whose mean should be greatest.</summary>
    [Option("The output whose mean should be greatest.", Value = "OUTPUT")]
    public string? Maximise { get; init; }

    /// <summary>The budget.</summary>
    [Option("About the most points to try. The default is 200 for each factor.", Min = 10, Max = 100_000)]
    public int? Points { get; init; }

    /// <summary>The fresh replications.</summary>
    [Option("The fresh replications on which the winner and its rivals are run again. The default is four times -n.", Min = 4)]
    public long? Confirm { get; init; }

    /// <summary>Whether replications come in antithetic pairs.</summary>
    [Option("Run the replications as antithetic pairs.")]
    public bool Antithetic { get; init; }
}

/// <summary>
/// Optimises an output's mean on common random numbers, then tests the winner on replications that it has not seen.
/// </summary>
public sealed class OptimiseStudy()
    : Study<OptimiseOptions, OptimiseResult>("optimise", "Find the parameters that make an output's mean least or greatest.")
{
    private const int Replications = 1000;
    private const double RivalDistance = 0.1;

    internal override ImmutableArray<string> Examples =>
        ["optimise examples/newsvendor.pos --maximise profit --vary order=0:60:whole"];

    private protected override OptimiseResult Investigate(
        Model model, RunSettings settings, OptimiseOptions options, StudyContext context)
    {
        if (options.Minimise is null == options.Maximise is null) throw new ModelException(
            "Give either --minimise OUTPUT or --maximise OUTPUT.");
        var factors = Factor.Checked(options.Vary, model, settings, "--vary");
        Factor.RequireRanges(factors, "--vary", "the search needs bounds");
        var shared = new ExperimentOptions { Output = [options.Minimise ?? options.Maximise!], Antithetic = options.Antithetic };
        Experiment With(RunSettings own) => new(model, own, factors, Experiment.Spanning(factors), shared, context, Replications);
        var experiment = With(settings);
        if (experiment.Outputs.Length > 1) throw new ModelException(
            $"'{shared.Output[0]}' is an array. Choose one element, such as '{experiment.Outputs[0]}'.");

        var sign = options.Minimise is null ? -1 : 1;
        var search = new Search(experiment, sign, options.Points ?? 200 * factors.Length, context.Part(0, 0.8));
        var own = OwnValues(model, settings, factors);
        var converged = search.Run(new(settings, context.Plugins, StudyRandom.Purpose.Design), own);

        var best = search.Best;
        List<(string Role, double[] Values)> rivals =
        [
            .. own is null ? [] : new[] { ("the model's own", own) },
            .. search.Around(best.Values, RivalDistance).Select(values => ("neighbour", values)),
            .. search.Leaders(3).Select(leader => ("runner-up", leader.Values)),
        ];
        rivals = [.. rivals.Where(rival => !rival.Values.SequenceEqual(best.Values))
            .DistinctBy(rival => Factor.Describe(factors, rival.Values))];

        var fresh = With(settings with { Replications = options.Confirm ?? 4 * experiment.Replications });
        var unseen = experiment.Units / fresh.Units + 1;
        var samples = fresh.Run(
            [new(best.Values, unseen), .. rivals.Select(rival => new DesignPoint(rival.Values, unseen))], context.Part(0.8, 1))
            .Select(outputs => outputs[0]).ToList();
        var judged = rivals.Zip(samples.Skip(1), (rival, sample) => new Rival(
            rival.Role, Factor.Set(new(), factors, rival.Values).Set, sample.Estimate, sample.Minus(samples[0]).Estimate,
            Judge(sample.Minus(samples[0], sign), rivals.Count)));

        return new(experiment.Outputs[0], sign > 0 ? Direction.Minimise : Direction.Maximise,
            Factor.Set(new(), factors, best.Values).Set, samples[0].Estimate)
        {
            Method = experiment.Method,
            SearchMean = best.Mean,
            Points = search.Visits.Count,
            Replications = experiment.Replications,
            FreshReplications = fresh.Replications,
            Converged = converged,
            Rivals = [.. judged],
            Factors = factors,
            Visits = [.. search.Visits],
            Warnings = [.. experiment.Warnings,
                .. converged ? [] : new[] { "The search ran out of points before it came to rest. Raise --points." }],
        };
    }

    private static double[]? OwnValues(Model model, RunSettings settings, ImmutableArray<Factor> factors)
    {
        double[] values = [.. factors.Select(factor => factor.ValueIn(model, settings) ?? double.NaN)];
        return factors.Zip(values).All(pair => pair.Second >= pair.First.Low && pair.Second <= pair.First.High
            && (!pair.First.Whole || double.IsInteger(pair.Second))) ? values : null;
    }

    // Bonferroni's bound keeps the chance of any false verdict among the rivals at 5%.
    private static Standing Judge(Sample extraCost, int rivals)
    {
        if (!double.IsFinite(extraCost.Mean)) return Standing.Worse;
        var margin = extraCost.Variance == 0 ? 0
            : extraCost.StandardError * StudentT.InvCDF(0, 1, extraCost.Units.Length - 1, 1 - 0.025 / rivals);
        return extraCost.Mean > margin ? Standing.Worse : extraCost.Mean < -margin ? Standing.Better : Standing.Tied;
    }
}
