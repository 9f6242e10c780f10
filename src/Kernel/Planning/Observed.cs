namespace PoissonPlatform.Kernel.Planning;

/// <summary>What a run looks at: the final value of each state, and the names to record.</summary>
internal static class Observed
{
    public static (Model Model, ImmutableArray<string> Recorded) Add(Model model, RunSettings settings)
    {
        ImmutableArray<Declaration> states = [.. model.States, .. model.Stages, .. model.Queues];
        var declared = model.Outputs.Select(output => output.Name).ToHashSet();
        var finals = states.Where(state => !declared.Contains(state.Name))
            .Select(state => new Output(state.Name, new Reference(state.Name)) { Place = state.Place });
        var recorded = settings.Record.IsEmpty ? [.. states.Select(state => state.Name)] : Named(model, settings.Record, states);
        return (model with { Outputs = [.. model.Outputs, .. finals] }, settings.Every is null ? [] : recorded);
    }

    private static ImmutableArray<string> Named(Model model, ImmutableArray<string> wanted, ImmutableArray<Declaration> states)
    {
        List<string> all =
        [
            .. states.Concat(model.Declarations.Where(d => d is not Table)).Select(d => d.Name).Distinct(),
            .. model.Queues.SelectMany(queue => ServiceQueue.Statistics.Select(statistic => $"{queue.Name}.{statistic}")),
        ];
        var names = new NameMatcher(all);
        return [.. wanted.SelectMany(name => name == "all" && !all.Contains(name) ? all : Matching(name)).Distinct()];

        IEnumerable<string> Matching(string name) =>
            !all.Contains(name) && model.Outputs.FirstOrDefault(output => output.Name == name) is { } output
                ? throw new ModelException(
                $"output '{name}' exists only at the end, so it cannot be recorded. Make it a let.", output.Place)
                : names.Matching(name, "There is nothing to record named");
    }
}
