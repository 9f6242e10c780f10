using PoissonPlatform.Kernel.Lowering;
using PoissonPlatform.Kernel.Mechanisms;
using PoissonPlatform.Kernel.Mechanisms.Ssa;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Time;

/// <summary>Tells the user how many replications run together, and what of the model runs for one at a time.</summary>
internal static class ExecutionReport
{
    /// <param name="block">A block of the run.</param>
    /// <param name="replications">The number in the run. With one, nothing is slower for running alone.</param>
    public static Execution Of(Block block, long replications) => new(
        (int)Math.Min(block.Lanes.Capacity, replications),
        replications == 1 && block.Placement.IsAlone ? []
            : [.. Methods(block).Concat(Statements(block)).Select(part => part with { Name = Hidden.Shown(part.Name) })
                .Distinct()]);

    private static SlowPart Part(Declaration declaration, string reason) =>
        new(Site.Of(declaration).Title, reason, declaration.Place);

    private static IEnumerable<SlowPart> Methods(Block block)
    {
        var (placement, plan) = (block.Placement, block.Lanes.Plan);
        if (plan.Method == Method.Bernoulli && block.Slices is not null)
            yield return new("method bernoulli", "each individual is tried", null);
        if (placement.WhySolver is { } solver) yield return solver;
        if (placement.ScalarMethod is { } method)
        {
            var name = placement.Steady is [var only] ? Site.Of(only).Title : $"{placement.Steady.Length} SSA flows";
            yield return new(name, method.Reason, placement.Steady[0].Place);
        }
        else if (placement is { IsAlone: true, Integrated.IsEmpty: true })
            yield return new("the model", "it has no random flow, and only those bring replications together in lanes", null);

        var survey = new MotionSurvey(plan);
        foreach (var flow in placement.Integrated)
        {
            if (survey.WhyNotThinned(flow) is { } reason)
                yield return Part(flow, $"its rate is integrated for each replication and not thinned, because {reason}");
        }

        foreach (var flow in placement.IsAlone ? [] : plan.Model.Flows.Where(flow => !Hidden.Is(flow.Name)))
        {
            if (survey.CallPerLane(flow) is { } call) yield return Part(flow, $"{call} in its rate has no vector form");
        }
    }

    private static IEnumerable<SlowPart> Statements(Block block)
    {
        var (placement, model) = (block.Placement, block.Lanes.Plan.Model);
        var where = placement.IsAlone ? "" : ", in the lanes that need it";
        foreach (var flow in placement.Sliced.Concat(placement.Direct)
            .Where(flow => RandomFlow.HasDraws(flow with { Priority = null })))
            yield return Part(flow, "each firing draws its own amounts");
        foreach (var flow in block.Mechanisms.OfType<DirectMethod>().SelectMany(ssa => ssa.DeferredFlows))
        {
            if (!flow.IsDrawn && !flow.MovesHeld)
                yield return Part(flow.Flow, "each firing checks an amount that is large or that changes");
        }

        foreach (var flow in placement.Sliced.Where(flow => flow.Coupling is not null))
            yield return Part(flow, "its antithetic count is found lane by lane");
        foreach (var stage in model.Stages.Where(stage => !block.Lanes.Plan.IsDeterministic
            && !placement.Buffers.ContainsKey(stage.Name)))
        {
            yield return Part(stage, $"its members are kept for each replication{where}; only a buffer of up to 4,096 steps "
                + "that sliced flows alone fill and drain is held in columns");
        }

        foreach (var queue in model.Queues) yield return Part(queue, $"its members are followed one by one{where}");
        foreach (var process in model.Processes) yield return Part(process, $"its C# code runs for one entity at a time{where}");

        // A condition is watched in vectors, and an event that fires once costs little.
        foreach (var (each, site) in placement.IsAlone ? [] : placement.ScalarEvents.Where(e => e.Event.Trigger is Every))
        {
            var cause = placement.TimedEvents.Count == Placement.MostTimers
                ? $"only the first {Placement.MostTimers} timed events run in vectors"
                : "its times are not fixed, or it may tie with an earlier event, a condition or an entity";
            yield return new(site.Title, $"it fires lane by lane: {cause}", each.Place);
        }
    }
}
