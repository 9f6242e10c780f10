using PoissonPlatform.Kernel.Lowering;
using PoissonPlatform.Kernel.Mechanisms.Queues;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Preparation;

namespace PoissonPlatform.Studies.Exact;

/// <summary>A model lowered by the kernel to stocks, flows and events that make a Markov chain in continuous time.</summary>
/// <param name="Plan">The lowered model.</param>
/// <param name="Averages">The names that stand for time averages: each is a slot, and an output that gives what is
/// averaged.</param>
internal sealed record MarkovForm(Plan Plan, ImmutableArray<string> Averages)
{
    /// <exception cref="ModelException">The model is wrong, or is no such chain.</exception>
    public static MarkovForm Of(Model model, RunSettings settings, PluginSet plugins)
    {
        Kernel.Simulation.Check(model, plugins);
        var (averaged, averages) = StandInsForAverages(WithTimedConditions(model), plugins);
        var plan = QueueFlows.Exact(Planner.Plan(averaged, settings with { Method = Method.Markov }, plugins));
        RequireChain(plan);
        return new(plan, averages);
    }

    public static ModelException Refusal(string cause, Place? place = null) =>
        new($"The master equation cannot be solved, because {Hidden.Shown(cause)}. Simulate the model with 'run' instead.",
            place);

    private static void RequireChain(Plan plan)
    {
        var model = plan.Model;
        if (model.Flows.FirstOrDefault(flow => flow.Timing is null && !Hidden.Is(flow.Name)) is { } smooth)
            throw Refusal($"{Site.Of(smooth)} moves a level continuously, so the states cannot be listed", smooth.Place);
        if (model.Flows.FirstOrDefault(flow => flow.Timing is not null && plan.IsIntegrated(flow)) is { } varying)
            throw Refusal($"the rate of {Site.Of(varying)} changes between events", varying.Place);
        if (model.Flows.FirstOrDefault(flow => flow.Timing is null) is { } memory)
            throw Refusal($"'{memory.Name}' remembers the past", memory.Place);
        if (model.Flows.FirstOrDefault(flow => flow.Coupling is not null) is { } coupled)
            throw Refusal($"{Site.Of(coupled)} shares its draws with another flow", coupled.Place);
        if (model.Stages is [var held, ..])
            throw Refusal($"members are drawn out of {Site.Of(held)} several at a time", held.Place);
        if (!model.Processes.IsEmpty) throw Refusal("its entities live by C# code, so they are more than a count");
    }

    // Imported files write a timed event as a condition on the time.
    private static Model WithTimedConditions(Model model) => model.Time.Start is not Number start ? model : model with
    {
        Events = [.. model.Events.Select(e =>
            e.Trigger is When { Condition: Call { Function: Function.GreaterOrEqual, Arguments: [Now, Number time] } }
            && time.Value > start.Value ? e with { Trigger = new At(time) } : e)],
    };

    // A time average is no function of the state, but in the long run it is the mean over a closed class of states.
    private static (Model, ImmutableArray<string>) StandInsForAverages(Model model, PluginSet plugins)
    {
        var averaged = new List<Output>();
        Expr StandIn(Expr value)
        {
            averaged.Add(new Output(Hidden.Name($"average {averaged.Count + 1}"), value));
            return new Reference(averaged[^1].Name);
        }

        // Little's law. It does not give the wait of those who are served if others leave the line.
        Expr MeanWait(ServiceQueue queue) =>
            queue.Patience is not null || model.Flows.Any(flow => flow.Sources.Any(term => term.State == queue.Name))
                ? StandIn(double.NaN)
                : StandIn(new Reference($"{queue.Name}.waiting"))
                    / StandIn(new Reference($"{queue.Name}.busy") / DemographicMeans.MeansOf(queue.Service, plugins));

        var queues = model.Queues.ToDictionary(queue => $"{queue.Name}.mean_wait");
        var changed = model.Rewrite((expr, _) => expr.Rewrite(node => node switch
        {
            Call { Function: Function.TimeAverage } => StandIn(node.Arguments[0]),
            Reference read when queues.TryGetValue(read.Name, out var queue) => MeanWait(queue),
            _ => node,
        }));
        changed = changed with
        {
            States = [.. changed.States, .. averaged.Select(average => new State(average.Name, StateKind.Level, 0))],
            Outputs = [.. changed.Outputs, .. averaged],
        };
        return (changed, [.. averaged.Select(average => average.Name)]);
    }
}
