namespace PoissonPlatform.Studies;

/// <summary>Every study. The host makes a verb and a kind of job of each.</summary>
internal static class Catalogue
{
    /// <summary>The studies, in the order in which help lists them.</summary>
    public static ImmutableArray<IStudy> All { get; } =
    [
        new Exact.ExactStudy(),
        new Bias.BiasStudy(),
        new Comparison.CompareStudy(),
        new Steps.StepStudy(),
        new Precision.SteadyStudy(),
        new Experiments.SweepStudy(),
        new Experiments.SensitivityStudy(),
        new Fitting.FitStudy(),
        new Experiments.OptimiseStudy(),
        new Papers.ReproduceStudy(),
    ];
}
