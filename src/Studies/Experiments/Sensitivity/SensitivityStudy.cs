namespace PoissonPlatform.Studies.Experiments;

/// <summary>The options of <c>sensitivity</c>.</summary>
public sealed record SensitivityOptions : ExperimentOptions
{
    /// <summary>The factors.</summary>
    [Option("A parameter or start value. Bare names give local slopes, and ranges (p=LOW:HIGH, which may end in :log and :whole) "
        + "give Sobol indices. The default is the slope for each parameter that is a plain number.", Value = "NAME[=LOW:HIGH]")]
    public ImmutableArray<Factor> Vary { get; init; } = [];

    /// <summary>The relative change behind a local slope.</summary>
    [Option("For slopes, the share by which a value is moved each way. The default is 0.05, or 0.001 if nothing is random.",
        Min = 1e-12, Max = 1)]
    public double? Change { get; init; }

    /// <summary>The base sample of the Sobol indices.</summary>
    [Option("For Sobol indices, the base sample. Each of its points costs two runs, and one more for each factor.", Min = 16)]
    public int Points { get; init; } = 1000;
}

/// <summary>Finds which parameters the outputs depend on: near the model's values, or over whole ranges.</summary>
public sealed class SensitivityStudy()
    : Study<SensitivityOptions, SensitivityResult>("sensitivity", "Find which parameters matter: local slopes, or Sobol indices.")
{
    internal override ImmutableArray<string> Examples =>
    [
        "sensitivity screening",
        "sensitivity screening --vary D=6:18 --vary incidence=10:20 --vary sensitivity=0.5:0.9 --out sobol.svg",
    ];

    private protected override SensitivityResult Investigate(
        Model model, RunSettings settings, SensitivityOptions options, StudyContext context)
    {
        var factors = Factor.Checked(options.Vary.IsEmpty ? PlainParameters(model) : options.Vary, model, settings, "--vary");
        if (factors.FirstOrDefault(factor => !factor.Levels.IsEmpty) is { } listed)
            throw new ModelException(
                $"--vary: give '{listed.Name}' alone or with LOW:HIGH. A list of values is for sweep, and one value for --set.");
        if (factors.All(factor => factor.Range is null)) return LocalSlopes.Find(model, settings, factors, options, context);
        Factor.RequireRanges(factors, "--vary", "Sobol indices need a range for every factor");
        return SobolIndices.Find(model, settings, factors, options, context);
    }

    private static ImmutableArray<Factor> PlainParameters(Model model) =>
        model.Parameters.Where(p => p.FixedBecause is null && p.Value.Walk().All(node => node is Number or Call))
            .Select(p => new Factor(p.Name)).ToImmutableArray() is { IsEmpty: false } found
            ? found
            : throw new ModelException("The model has no parameter that is a plain number. Name a start value with --vary.");
}
