namespace PoissonPlatform.Kernel.Planning;

/// <summary>
/// Settles, for the chosen method, which quantities are counted, which flows are random, and how those handle time.
/// </summary>
internal static class Timings
{
    private const int MostNamed = 5;

    public static Model Apply(Model model, RunSettings settings)
    {
        model = SettleQuantities(model, settings);
        var levels = model.States.Where(state => state.Kind == StateKind.Level).Select(state => state.Name).ToHashSet();
        Flow Timed(Flow flow) => flow with { Timing = TimingOf(flow, levels, settings.Method) };
        return model with { Flows = [.. model.Flows.Select(Timed)] };
    }

    private static FlowTiming? TimingOf(Flow flow, HashSet<string> levels, Method? method)
    {
        if (!flow.IsRandom(levels) || method == Method.Ode) return null;
        if (flow.NotRandomBecause is { } reason)
            throw new ModelException(
                $"{Site.Of(flow)} cannot be made random: {reason.TrimEnd('.')}. Use --method ode.", flow.Place);
        return method switch
        {
            null => flow.Timing ?? FlowTiming.Poisson,
            Method.Poisson or Method.Bernoulli => FlowTiming.Poisson,
            _ => FlowTiming.Ssa,
        };
    }

    private static Model SettleQuantities(Model model, RunSettings settings)
    {
        var names = new NameMatcher(model.States.Select(state => state.Name));
        var continuous = settings.Continuous.SelectMany(name =>
            names.Matching(name, "There is no state to keep continuous named")).ToHashSet();
        if (continuous.Count == 0 && model.States.All(state => state.Kind != StateKind.Quantity)) return model;

        var flowing = model.Flows.SelectMany(flow => flow.Sources.Concat(flow.Targets)).Select(term => term.State).ToHashSet();
        var counted = model.States
            .Where(s => s.Kind == StateKind.Quantity && settings.Method is not (null or Method.Ode) && flowing.Contains(s.Name)
            && !continuous.Contains(s.Name))
            .Select(state => state.Name).ToHashSet();

        State Settle(State state) =>
            counted.Contains(state.Name) ? state with { Kind = StateKind.Stock, Start = new Call(Function.Round, state.Start) }
            : state.Kind == StateKind.Quantity || continuous.Contains(state.Name) ? state with { Kind = StateKind.Level }
            : state;
        EventAction Round(EventAction action) =>
            action is Assignment set && counted.Contains(set.Target)
                ? set with { Value = new Call(Function.Round, set.Value) }
                : action;

        return model with
        {
            States = [.. model.States.Select(Settle)],
            Events = [.. model.Events.Select(e => e with { Actions = [.. e.Actions.Select(Round)] })],
            Warnings = [.. model.Warnings, .. RoundingWarning(model, counted)],
        };
    }

    private static IEnumerable<string> RoundingWarning(Model model, HashSet<string> counted)
    {
        if (counted.Count == 0) return [];
        var scope = new Scope(model, countsAreWhole: false);
        var rounded = model.States.Where(state => counted.Contains(state.Name))
            .Select(state => (state.Name, Start: scope.AtStart(state.Start)))
            .Where(state => state.Start is not { } start || Counts.Whole(start) is null)
            .Select(state => state.Start is { } start ? $"'{state.Name}' ({Site.Show(start)})" : $"'{state.Name}'").ToList();
        var more = rounded.Count > MostNamed ? $" and {rounded.Count - MostNamed} more" : "";
        return rounded.Count == 0 ? []
            : [$"Start values were rounded to whole entities: {string.Join(", ", rounded.Take(MostNamed))}{more}. "
                + "--continuous keeps a quantity real."];
    }
}
