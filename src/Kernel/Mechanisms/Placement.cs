using PoissonPlatform.Kernel.Lowering;
using PoissonPlatform.Kernel.Mechanisms.Events;
using PoissonPlatform.Kernel.Mechanisms.Queues;
using PoissonPlatform.Kernel.Mechanisms.Ssa;
using PoissonPlatform.Kernel.Mechanisms.Stages;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Mechanisms;

/// <summary>
/// Which parts of a plan run in vector lanes, and which in each replication's calendar. It depends on the plan alone, so the
/// size of a block changes no result.
/// </summary>
internal sealed class Placement
{
    /// <summary>Up to this many flows, scanning all rates in vectors beats a dependency graph.</summary>
    public const int LargestDirect = 100;

    public const int MostTimers = 16;

    public Placement(Plan plan)
    {
        (Plan, Sliced) = (plan, plan.Flows(FlowTiming.Poisson));
        var exact = plan.Flows(FlowTiming.Ssa);
        (Integrated, Steady) = ([.. exact.Where(plan.IsIntegrated)], [.. exact.Where(flow => !plan.Varies(flow.Rate))]);
        ScalarMethod = ChooseScalarMethod();
        Direct = [.. exact.Where(flow => !plan.IsIntegrated(flow) && (ScalarMethod is null || plan.Varies(flow.Rate)))];
        IsAlone = Sliced.IsEmpty && Direct.IsEmpty;
        Buffers = BufferColumns.Choose(plan, hasSlices: !Sliced.IsEmpty);

        var events = PlannedEvent.WithSites(plan.Model.Events);
        if (!IsAlone)
        {
            // In lanes the clock keeps the peaks.
            events.RemoveAll(e => Peaks.IsRecord(new Reference(e.Event.Name ?? "")));
            events = [.. TimeThresholds.AsTimed(plan, [.. events.Select(e => e.Event)]).Zip(events.Select(e => e.Site))];
        }

        var hasEntities = ScalarMethod is not null || !Integrated.IsEmpty || Buffers.Count < plan.Model.Stages.Length
            || !plan.Model.Queues.IsEmpty || !plan.Model.Processes.IsEmpty;
        var timers = IsAlone || hasEntities ? 0 : Math.Min(Timers.Leading(plan, [.. events.Select(e => e.Event)]), MostTimers);
        (TimedEvents, ScalarEvents) = (events[..timers], events[timers..]);
        WhySolver = IsAlone ? null : new MotionSurvey(plan).WhySolver();
    }

    public Plan Plan { get; }

    public ImmutableArray<Flow> Sliced { get; }

    /// <summary>The SSA flows that run in lanes.</summary>
    public ImmutableArray<Flow> Direct { get; }

    /// <summary>The SSA flows whose rates change only by jumps.</summary>
    public ImmutableArray<Flow> Steady { get; }

    /// <summary>The SSA flows whose rates the general solver integrates.</summary>
    public ImmutableArray<Flow> Integrated { get; }

    /// <summary>What runs the <see cref="Steady"/> flows and why, if that is not the direct method in lanes.</summary>
    public (Func<ReplicationState, ScalarMechanism> Create, string Reason)? ScalarMethod { get; }

    /// <summary>The stages that are held in columns.</summary>
    public IReadOnlyDictionary<string, Realised> Buffers { get; }

    /// <summary>The events that run in lanes.</summary>
    public List<(ModelEvent Event, Site Site)> TimedEvents { get; }

    public List<(ModelEvent Event, Site Site)> ScalarEvents { get; }

    /// <summary>Whether no flow runs in lanes, so that the calendar is the whole model.</summary>
    public bool IsAlone { get; }

    /// <inheritdoc cref="MotionSurvey.WhySolver"/>
    public SlowPart? WhySolver { get; }

    /// <summary>Whether the general solver makes every move.</summary>
    public bool NeedsSolver => WhySolver is not null || !Integrated.IsEmpty;

    private (Func<ReplicationState, ScalarMechanism>, string)? ChooseScalarMethod() => (Plan.Method, Plan.Settings.Ssa) switch
    {
        _ when Steady.IsEmpty => null,
        (Method.Entities, _) => (own => new Individuals.IndividualEvents(own, Steady), "each individual has its own next event"),
        (Method.Markov, _) => (own => new Markov.MarkovWalk(own, Steady), "each replication walks the transition matrix alone"),
        (_, null) when Plan.Settings.Coupled =>
            (own => new NextReaction(own, Steady), "scenarios are coupled, so each flow has its own next time"),

        // A swept network gives each flow a stream too, so whether the queues can be swept changes no path.
        (_, null) when NetworkLayout.OnlyRoutes(Plan) =>
            (own => new NextReaction(own, Steady), "every random flow only takes entities to or from queues"),
        (_, null) when Steady.Length > LargestDirect =>
            (own => new RejectionMethod(own, Steady), $"past {LargestDirect} flows, a dependency graph is quicker than vectors"),
        (_, SsaAlgorithm.Rejection) =>
            (own => new RejectionMethod(own, Steady), "the rejection method follows a dependency graph"),
        _ when !Integrated.IsEmpty && Sliced.IsEmpty =>
            (own => new NextReaction(own, Steady), "another flow's rate is integrated for each replication"),
        _ => null,
    };
}
