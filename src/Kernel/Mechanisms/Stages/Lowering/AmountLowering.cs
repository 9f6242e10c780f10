using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Kernel.Mechanisms.Stages;

/// <summary>
/// Connects each buffer of real amounts to the integrator: a hidden level gathers what flows in during a slice,
/// and a hidden flow carries the outflow at a rate that <see cref="AmountStage"/> sets for each slice.
/// </summary>
internal static class AmountLowering
{
    public static string Arrived(string stage) => Hidden.Name($"arrivals in {stage}");

    public static string ExitRate(string stage) => Hidden.Name($"exit rate of {stage}");

    public static Model Lower(Plan plan)
    {
        var model = plan.Model;
        var exits = model.Stages.Select(stage => new Flow(
            Hidden.Name($"exit from {stage.Name}"), [new Term(stage.Name, 1)],
                stage.Target is { } target ? [new Term(target, 1)] : [],
            new Reference(ExitRate(stage.Name)))
        { Place = stage.Place });

        // Those who leave a stage for that same stage begin a new stay, so an exit is not netted as other flows are.
        Flow Counted(Flow flow, bool isExit) => flow with
        {
            Targets =
            [
                .. flow.Targets,
                .. flow.Targets.Select(term => term.State).Distinct().Where(name => plan.Scope[name] is Stage)
                    .Select(name => new Term(Arrived(name), isExit ? 1 : Exchange.Of(flow, name, plan.Scope).Give)),
            ],
        };

        return model with
        {
            Flows = [.. model.Flows.Select(flow => Counted(flow, false)), .. exits.Select(flow => Counted(flow, true))],
            States =
            [
                .. model.States,
                .. model.Stages.SelectMany(stage => new[] { Arrived(stage.Name), ExitRate(stage.Name) }
                    .Select(name => new State(name, StateKind.Level, 0) { Place = stage.Place })),
            ],
        };
    }
}
