using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Preparation;
using PoissonPlatform.Studies.Structure;

namespace PoissonPlatform.Studies.Steps;

/// <summary>The options of <see cref="StepStudy"/>.</summary>
public sealed record StepOptions
{
    /// <summary>The outputs to judge the step by.</summary>
    [Option("The outputs to judge the step by. Default: the declared ones, or else the states.", Value = "NAMES")]
    public ImmutableArray<string> Output { get; init; } = [];

    /// <summary>The step bias that is accepted, as a share of the mean.</summary>
    [Option("The step bias that is accepted, as a share of each output's mean.", Min = 1e-15)]
    public double Tolerance { get; init; } = 0.01;

    /// <summary>How many times the step is halved.</summary>
    [Option("How many times the step is halved.", Min = 1, Max = 10)]
    public int Halvings { get; init; } = 3;
}

/// <summary>Halves the step with coupled random numbers, and extrapolates to a step of 0.</summary>
public sealed class StepStudy() : Study<StepOptions, StepResult>(
    "step", "Is the step short enough? Halve it with coupled random numbers, remove the step bias, and recommend a step.")
{
    /// <summary>With more events than this in a replication, counts are coupled by their scores, in fewer replications.</summary>
    private const double MostEventsWalked = 50_000;

    private const long ReplicationsOfLargeCounts = 500;

    internal override ImmutableArray<string> Examples =>
        ["step examples/sir.pos --dt 0.8 --out step.svg", "step examples/sir.pos --tolerance 0.05"];

    private protected override StepResult Investigate(
        Model model, RunSettings settings, StepOptions options, StudyContext context)
    {
        var simulation = context.Prepare(model, settings);
        if (simulation.Settings.Dt is not { } step || !StepChoice.IsNeeded(simulation.Plan))
        {
            throw new ModelException(
                $"Under the method {simulation.Method}, nothing in this model depends on a step. "
                + "Use --method poisson, or --integrator euler or rk4.");
        }

        var asked = options.Output.IsEmpty ? [.. model.Outputs.Select(output => output.Name)] : options.Output;
        var names = ChosenOutputs.Among(simulation.Shape.Outputs, asked);
        var isLarge = simulation.IsRandom && simulation.Method != "ode"
            && Workload.Events(model, settings, context) > MostEventsWalked;
        var count = !simulation.IsRandom ? 1 : settings.Replications
            ?? (isLarge ? ReplicationsOfLargeCounts : simulation.Settings.Replications!.Value);
        if (simulation.IsRandom && count < 2) throw new ModelException("A step study needs at least 2 replications.");

        var steps = Enumerable.Range(0, options.Halvings + 1).Select(halved => step / (1 << halved)).ToImmutableArray();
        var outcomes = context.Run([.. steps.Select((dt, halved) =>
            new Trial(model, settings with { Dt = dt, Replications = count, Coupled = true })
            {
                KeepsRows = true,
                StepCoupling = new(isLarge ? 1 << (options.Halvings - halved) : null),
            })]);
        var order = simulation.Settings.Integrator == Integrator.Rk4 && !simulation.IsRandom ? 4 : 1;
        return new StepResult(simulation.Method, count, options.Tolerance, steps)
        {
            Outputs = [.. names.Select(name =>
                StepBias.Of(name, steps, [.. outcomes.Select(o => o.Rows![name])], order, options.Tolerance))],
            Warnings = [.. simulation.Warnings, .. outcomes[0].Result.Warnings, .. Cautions(model)],
        };
    }

    private static IEnumerable<string> Cautions(Model model) =>
        model.Expressions().Any(e => e.Owner is Formula or Flow && e.Expr.Contains(node => node is Draw))
            ? ["A draw in a let or a rate is made once per step, so halving the step also changes "
                + "the model. Declare it as noise."]
            : [];
}
