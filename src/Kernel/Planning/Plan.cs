namespace PoissonPlatform.Kernel.Planning;

/// <summary>
/// A checked model on its way to being run. Once lowered, it holds no noise, no function of time or memory and no draw in
/// a formula or rate, and a flow is random exactly if it has a <see cref="Flow.Timing"/>. Threads share it.
/// </summary>
internal sealed record Plan(RunSettings Settings, PluginSet Plugins, Timeline Timeline)
{
    private readonly Derived derived = null!;

    public required Model Model
    {
        get => derived.Model;
        init => derived = new Derived(value);
    }

    /// <summary>The method that overrides the model's <c>by</c> clauses, if any.</summary>
    public Method? Method => Settings.Method;

    public bool IsDeterministic => Method == PoissonPlatform.Method.Ode;

    /// <summary>The formula behind each recorded name.</summary>
    public ImmutableArray<string> Recorded { get; init; } = [];

    public Scope Scope =>
        LazyInitializer.EnsureInitialized(ref derived.Scope, () =>
            new Scope(Model, !IsDeterministic, Timeline.Start, Timeline.Step));

    public ISampler Sampler => Plugins.Require<ISampler>(Settings.Sampler, "sampler");

    public IGenerator Generator => Plugins.Require<IGenerator>(Settings.Generator, "generator");

    /// <summary>Whether an expression changes between jumps, because it reads the time or a level in motion.</summary>
    public bool Varies(Expr expr) =>
        LazyInitializer.EnsureInitialized(ref derived.Motion, () => Dependence.OnMotion(Model)).Holds(expr);

    /// <summary>The flows with a timing, in name order. Null gives the deterministic ones.</summary>
    public ImmutableArray<Flow> Flows(FlowTiming? timing) =>
        [.. Model.Flows.Where(flow => flow.Timing == timing).OrderBy(flow => flow.Name, StringComparer.Ordinal)];

    public Plan Warn(string warning) => this with { Model = Model with { Warnings = Model.Warnings.Add(warning) } };

    // What is worked out from the model on first use. A copy of the plan with a new model starts afresh.
    private sealed class Derived(Model model)
    {
        public Scope? Scope;
        public Dependence? Motion;

        public Model Model => model;
    }
}
