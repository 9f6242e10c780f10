using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Kernel.Mechanisms.Queues;

/// <summary>What a model asks of its queues, found in one pass, so that each queue does no more than that.</summary>
internal sealed class QueueUsage(Plan plan)
{
    private readonly HashSet<string> assigned = Scope.Assigned(plan.Model);

    private readonly HashSet<string> read =
        [.. plan.Model.Expressions().SelectMany(e => e.Expr.Walk()).OfType<Reference>().Select(r => r.Name), .. plan.Recorded];

    private readonly HashSet<string?> sources =
    [
        .. plan.Model.Flows.SelectMany(flow => flow.Sources).Select(term => term.State),
        .. plan.Model.Events.SelectMany(e => e.Actions).OfType<Move>().Select(move => move.From),
    ];

    // A process may do anything to a queue, and its code does not say what.
    private readonly bool isOpen = !plan.Model.Processes.IsEmpty;

    private Dependence? changes;

    public bool HasPriorities { get; } = !plan.Model.Processes.IsEmpty || plan.Model.Flows.Any(flow => flow.Priority is not null);

    public bool IsRead(ServiceQueue queue, string statistic) => isOpen || read.Contains($"{queue.Name}.{statistic}");

    public bool IsDrawnFrom(ServiceQueue queue) => isOpen || sources.Contains(queue.Name) || assigned.Contains(queue.Name);

    /// <summary>Whether all that an expression reads stays the same through a replication.</summary>
    public bool IsSteady(Expr expr) => !(changes ??= Dependence.Through(plan.Model, Changes)).Holds(expr);

    private bool Changes(Expr node) => node is Now || (node is Reference { Name: var name }
        && (assigned.Contains(name) || plan.Scope.Find(name) is not (Parameter or Formula or Flow)));
}
