using PoissonPlatform.Processes;

namespace PoissonPlatform;

/// <summary>
/// A model as plain, immutable data. Readers and the builder produce it; methods, studies and diagrams consume it.
/// Arrays are spelt out, one declaration for each element. Only the order of <see cref="Events"/> changes a result.
/// </summary>
/// <param name="Name">The name shown with its results.</param>
public sealed record Model(string Name)
{
    /// <summary>What it is about, in plain text.</summary>
    public string Description { get; init; } = "";

    /// <summary>The publication it follows.</summary>
    public string Source { get; init; } = "";

    /// <summary>The <c>param</c> statements.</summary>
    public ImmutableArray<Parameter> Parameters { get; init; } = [];

    /// <summary>The stocks and levels.</summary>
    public ImmutableArray<State> States { get; init; } = [];

    /// <summary>The <c>let</c> statements.</summary>
    public ImmutableArray<Formula> Formulas { get; init; } = [];

    /// <summary>The flows.</summary>
    public ImmutableArray<Flow> Flows { get; init; } = [];

    /// <summary>The stages.</summary>
    public ImmutableArray<Stage> Stages { get; init; } = [];

    /// <summary>The queues.</summary>
    public ImmutableArray<ServiceQueue> Queues { get; init; } = [];

    /// <summary>The stocks whose members live by C# code.</summary>
    public ImmutableArray<EntityProcess> Processes { get; init; } = [];

    /// <summary>What those members share: resources, stores, containers, watched formulas and statistics.</summary>
    public ImmutableArray<Facility> Facilities { get; init; } = [];

    /// <summary>The sources of environmental noise.</summary>
    public ImmutableArray<Noise> Noises { get; init; } = [];

    /// <summary>The events, in the order in which ties run.</summary>
    public ImmutableArray<ModelEvent> Events { get; init; } = [];

    /// <summary>The look-up tables.</summary>
    public ImmutableArray<Table> Tables { get; init; } = [];

    /// <summary>
    /// What is evaluated when a replication ends. Outputs have names of their own, and may read earlier outputs.
    /// </summary>
    public ImmutableArray<Output> Outputs { get; init; } = [];

    /// <summary>The <c>time</c> statement.</summary>
    public Horizon Time { get; init; } = new();

    /// <summary>The condition that ends a replication early.</summary>
    public Expr? StopWhen { get; init; }

    /// <summary>The method to use when the run names none. An imported file sets its own tool's.</summary>
    public Method? Method { get; init; }

    /// <summary>The integrator to use when the run names none.</summary>
    public Integrator? Integrator { get; init; }

    /// <summary>What the reader wants the user to know. It joins each run's warnings.</summary>
    public ImmutableArray<string> Warnings { get; init; } = [];

    /// <summary>Every named part but the outputs. They share one set of names, which processes and facilities borrow.</summary>
    public IEnumerable<Declaration> Declarations =>
        [.. Parameters, .. States, .. Stages, .. Queues, .. Noises, .. Formulas, .. Flows, .. Tables];
}
