using PoissonPlatform.Studies.Structure;

namespace PoissonPlatform.Studies.Bias;

/// <summary>Something in a model that can bias its deterministic form.</summary>
/// <param name="Factor">Its letter in section 3 of Gustafsson and Sternad (2013).</param>
/// <param name="Kind">What it is called.</param>
/// <param name="Where">The parts of the model that have it.</param>
/// <param name="Because">How it works.</param>
public sealed record Cause(string Factor, string Kind, ImmutableArray<string> Where, string Because);

/// <summary>Looks for the paper's nine factors in a model, and in what its replications did.</summary>
internal sealed class Causes
{
    private readonly Model model;
    private readonly HashSet<string> states;
    private readonly HashSet<string> levels;
    private readonly ILookup<string, Flow> inflows;
    private readonly ILookup<string, Flow> outflows;

    public Causes(Model model)
    {
        this.model = model;
        states = [.. model.Declarations.Where(d => d is State or Stage or ServiceQueue).Select(d => d.Name)];
        levels = [.. model.States.Where(state => state.Kind == StateKind.Level).Select(state => state.Name)];
        var statistics = model.Queues.SelectMany(queue => ServiceQueue.Statistics.Select(name => $"{queue.Name}.{name}"))
            .ToHashSet();
        InStates = new(model, node => node is Reference read && (states.Contains(read.Name) || statistics.Contains(read.Name)));
        inflows = model.Flows.SelectMany(flow => flow.Targets, (flow, term) => (flow, term.State))
            .ToLookup(x => x.State, x => x.flow);
        outflows = model.Flows.SelectMany(flow => flow.Sources, (flow, term) => (flow, term.State))
            .ToLookup(x => x.State, x => x.flow);
    }

    public Linearity InStates { get; }

    /// <param name="chances">The model's kinds of chance.</param>
    /// <param name="stochastic">Its replications.</param>
    /// <param name="stopsAtRandom">Whether they ended at different times.</param>
    public ImmutableArray<Cause> Find(Chances chances, RunResult stochastic, bool stopsAtRandom)
    {
        List<string> curved =
        [
            .. model.Flows.Where(flow => InStates.Of(flow.Rate) == Degree.Curved).Select(flow => flow.Name),
            .. model.Events.Where(e => e.Trigger is When when && InStates.Of(when.Condition) != Degree.Constant)
                .Select(e => $"{e.Trigger}"),
            .. model.Queues.Select(queue => queue.Name),
        ];
        var least = stochastic.Outputs.DistinctBy(output => output.Name)
            .ToDictionary(output => output.Name, output => output.Min);
        var environment = chances.Sources(ChanceKind.Environmental).ToHashSet();
        var inEnvironment = new Linearity(model, node => node is Reference read && environment.Contains(read.Name));
        Cause[] all =
        [
            new("a", "Non-linearity", [.. curved], "the mean of a curved rate is not the rate at the mean"),
            new("b", "Protection against a negative state", [.. Guarded(), .. model.Queues.Select(queue => queue.Name)],
                "the outflow does not fade with its source, and is cut off whenever that is empty"),
            new("c", "Stochastic jumps", curved.Count == 0
                ? []
                : [.. states.Where(name => CanDieOut(name) && least[name] == 0).Order()],
                "it died out in some replications and cannot come back, while a real amount can recover from any trace"),
            new("d", "Oscillations", [.. Oscillators()],
                "chance keeps exciting this loop, and its phase drifts between replications"),
            new("e", "Stopping criterion", stopsAtRandom ? [$"stop when {model.StopWhen}"] : [],
                "replications end at different times"),
            new("f", "Averaged start values",
                curved.Count > 0 || stopsAtRandom ? [.. chances.Sources(ChanceKind.InitialValue)] : [],
                "only a linear model answers to the mean start with its mean"),
            new("g", "An average as a parameter",
                [.. model.Flows.Where(f => inEnvironment.Of(f.Rate) == Degree.Curved).Select(f => f.Name)],
                "a random value enters the rate through a curve, so the rate should be averaged, and not the value"),
            new("h", "Environmental chance", [.. environment],
                "its effect averages out only if it varies much faster than the states"),
            new("i", "Non-linear output",
                [.. model.Outputs.Where(o => InStates.Of(o.Value) == Degree.Curved).Select(o => o.Name)],
                "it is biased even where the states are not"),
        ];
        return [.. all.Where(cause => !cause.Where.IsEmpty)];
    }

    private IEnumerable<string> Guarded() => model.Flows
        .Where(flow => flow.Sources.Any(term => !levels.Contains(term.State) && !InStates.VanishesWith(flow.Rate, term.State)))
        .Select(flow => flow.Name);

    private bool CanDieOut(string name) =>
        !levels.Contains(name) && inflows[name].Any() && inflows[name].All(flow => InStates.VanishesWith(flow.Rate, name));

    // A renewed prey that feeds a predator, which in turn thins it.
    private IEnumerable<string> Oscillators() =>
        (from prey in states.Where(name => inflows[name].Any()).Order(StringComparer.Ordinal)
         from thinning in outflows[prey]
         from predator in thinning.Rate.Walk().OfType<Reference>().Select(read => read.Name)
         where predator != prey && outflows[predator].Any() && InStates.VanishesWith(thinning.Rate, predator)
         where inflows[predator].Any(flow => InStates.VanishesWith(flow.Rate, prey) && InStates.VanishesWith(flow.Rate, predator))
         select $"{prey} with {predator}").Distinct();
}
