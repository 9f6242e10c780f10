using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Studies.Bias;

/// <summary>The kinds of chance of Gustafsson and Sternad (2013).</summary>
public enum ChanceKind
{
    /// <summary>When each entity's next event happens.</summary>
    Demographic,

    /// <summary>Start values that differ between replications.</summary>
    InitialValue,

    /// <summary>Random parameters and noise.</summary>
    Environmental,
}

/// <summary>Tells which kind of chance each draw of a model is, and switches kinds off.</summary>
internal sealed class Chances
{
    private readonly Model model;
    private readonly PluginSet plugins;
    private readonly HashSet<string> counted;
    private readonly Dependence onMembers;
    private readonly HashSet<string> running;

    public Chances(Model model, PluginSet plugins)
    {
        (this.model, this.plugins) = (model, plugins);
        counted = [.. model.Declarations.Where(d => d is Stage or ServiceQueue or State { Kind: not StateKind.Level })
            .Select(d => d.Name)];
        onMembers = Dependence.Through(model, node => node is Reference read && counted.Contains(read.Name));

        // A parameter that is still read once the start values are made belongs to the environment.
        var unstarted =
            model with { States = [], Stages = [.. model.Stages.Select(stage => stage with { Start = 0 })], Outputs = [] };
        running = [.. Pruning.Apply(unstarted, []).Parameters.Select(parameter => parameter.Name)];
    }

    /// <summary>The names of what is drawn with a kind of chance other than the demographic.</summary>
    public IEnumerable<string> Sources(ChanceKind kind) => model.Expressions()
        .Where(e => e.Expr.Walk().OfType<Draw>().Any(draw => KindOf(draw, e.Expr, e.Owner) == kind))
        .Select(e => e.Owner switch { Declaration named => named.Name, ModelEvent => $"{e.Owner}", _ => "stop when" }).Distinct();

    /// <summary>The model with the draws of these kinds at their means. Demographic chance goes by the method instead.</summary>
    /// <param name="kinds">The kinds.</param>
    /// <param name="staysWhole">Whether the model will still count whole entities, so that a mean count must be rounded.</param>
    public Model Without(IEnumerable<ChanceKind> kinds, bool staysWhole)
    {
        var off = kinds.Where(kind => kind != ChanceKind.Demographic && Sources(kind).Any()).ToHashSet();
        if (off.Count == 0) return model;
        var expectation = new Expectation(model, plugins);
        var means = model.Rewrite((expr, owner) => expectation.Of(expr, draw => off.Contains(KindOf(draw, expr, owner))));
        if (off.Contains(ChanceKind.Environmental))
            means = means with { Noises = [.. means.Noises.Select(noise => noise with { Correlation = null })] };
        if (!staysWhole) return means;

        static Expr Whole(Expr count) => count is Number ? count : new Call(Function.Round, count);
        EventAction Rounded(EventAction action) =>
            action is Assignment set && counted.Contains(set.Target) ? set with { Value = Whole(set.Value) } : action;
        return means with
        {
            States = [.. means.States.Select(state =>
                state.Kind == StateKind.Stock ? state with { Start = Whole(state.Start) } : state)],
            Stages = [.. means.Stages.Select(stage => stage with { Start = Whole(stage.Start) })],
            Events = [.. means.Events.Select(e => e with { Name = e.Name ?? $"{e}", Actions = [.. e.Actions.Select(Rounded)] })],
        };
    }

    // What counts as demographic here is what the method ode replaces by its mean.
    private ChanceKind KindOf(Draw draw, Expr whole, object owner) => owner switch
    {
        State => ChanceKind.InitialValue,
        Stage stage => ReferenceEquals(whole, stage.Start) ? ChanceKind.InitialValue : ChanceKind.Demographic,
        Parameter parameter => running.Contains(parameter.Name) ? ChanceKind.Environmental : ChanceKind.InitialValue,
        ServiceQueue => ChanceKind.Demographic,
        Flow flow when !ReferenceEquals(whole, flow.Rate) => ChanceKind.Demographic,
        ModelEvent e when e.Actions.Any(action => action is Move move && ReferenceEquals(move.Amount, whole)) =>
            ChanceKind.Demographic,
        Flow or Formula or ModelEvent when draw.Distribution is "binomial" or "poisson" && onMembers.Holds(draw) =>
            ChanceKind.Demographic,
        _ => ChanceKind.Environmental,
    };
}
