namespace PoissonPlatform.Studies.Structure;

/// <summary>How much happens in a replication of a model, from a few short trials.</summary>
internal static class Workload
{
    private const int Replications = 32;
    private const string Name = "events in a replication";

    /// <summary>The mean number of firings of the flows that move entities, under these settings.</summary>
    public static double Events(Model model, RunSettings settings, StudyContext context)
    {
        var counted = model with { Outputs = [new Output(Name, Firings(model))] };

        // The pilot has a seed of its own, so what is chosen from it does not depend on the study's.
        var pilot = settings with { Replications = Replications, Seed = 0, Every = null, Record = [] };
        return context.Part(0, 0).Run(new Trial(counted, pilot)).Result[Name].Mean;
    }

    /// <summary>The firings so far of the flows that move entities.</summary>
    public static Expr Firings(Model model)
    {
        var levels = model.States.Where(state => state.Kind == StateKind.Level).Select(state => state.Name).ToHashSet();
        var totals = model.Flows.Where(flow => flow.Sources.Concat(flow.Targets).Any(term => !levels.Contains(term.State)))
            .Select(flow => new Call(Function.Total, new Reference(flow.Name)));
        return new Call(Function.Add, [0, 0, .. totals]);
    }
}
