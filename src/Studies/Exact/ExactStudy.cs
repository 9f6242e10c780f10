using PoissonPlatform.Kernel.Phrasing;
using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Studies.Exact;

/// <summary>What the master equation is solved for.</summary>
public enum ExactHorizon
{
    /// <summary>The end time, or the stop condition if that comes first.</summary>
    Time,

    /// <summary>The state in which the model stops, or in which nothing more can happen.</summary>
    Absorption,

    /// <summary>The distribution that it tends to.</summary>
    LongRun,
}

/// <summary>The options of <see cref="ExactStudy"/>.</summary>
public sealed record ExactOptions
{
    /// <summary>What to solve for.</summary>
    [Option("What to solve for. Default: the end time if there is one, else absorption if the model stops, else the long run.")]
    public ExactHorizon? For { get; init; }

    /// <summary>The outputs to solve for.</summary>
    [Option("The outputs to solve for. Counts that only the others read are left out of the state. Default: all.",
        Value = "NAMES")]
    public ImmutableArray<string> Output { get; init; } = [];

    /// <summary>The most probability that truncation may leave out.</summary>
    [Option("The most probability that truncation may leave out.", Min = 1e-14, Max = 0.1)]
    public double Tolerance { get; init; } = 1e-10;

    /// <summary>The limit on states.</summary>
    [Option("The limit on states.", Min = 1, Max = 30_000_000)]
    public int MaxStates { get; init; } = Limits.MarkovStates;

    /// <summary>Whether a finite space is cut too.</summary>
    [Option("Keep only the likely states of a finite space too, as is always done for an unbounded one.")]
    public bool Truncate { get; init; }

    /// <summary>How many states the transition matrix shows.</summary>
    [Option("Show the transition matrix for a step of --dt among the first N states. Default: all, if there are at most 12.",
        Min = 0, Max = 200)]
    public int? Matrix { get; init; }
}

/// <summary>Solves the master equation of a model whose states can be listed.</summary>
public sealed class ExactStudy() : Study<ExactOptions, ExactResult>(
    "exact", "Solve the master equation: exact distributions at a time, at absorption or in the long run.")
{
    private const int SmallChain = 12;

    internal override ImmutableArray<string> Examples =>
    [
        "exact examples/sir.pos --out sizes.svg",
        "exact examples/mm3.pos --for long-run",
        "exact examples/lanchester.pos --dt 0.1 --matrix 6",
        "exact examples/sir.pos --until 10 --every 1 --json",
    ];

    internal override ImmutableArray<string> Settings => ["dt", "until", "set", "every", "record", "continuous", "threads"];

    private protected override ExactResult Investigate(
        Model model, RunSettings settings, ExactOptions options, StudyContext context)
    {
        var horizon = HorizonOf(model, settings, options);
        var isEndless = horizon != ExactHorizon.Time;

        // The planner wants an end, which an endless solution then ignores.
        var start = model.Time.Start;
        var wanted = Wanted(isEndless ? model with { Time = model.Time with { End = start } } : model, options.Output);
        var form = MarkovForm.Of(wanted, settings, context.Plugins);
        var dynamics = new Dynamics(form, context.Cancellation);
        var readout = new Readout(form, dynamics);
        var recorded = dynamics.Branches.Compile(form.Plan.Recorded.Select(name => new Reference(name)));
        var warnings = form.Plan.Model.Warnings.ToList();

        (StateSpace, MasterEquation) Begin(IEnumerable<string> outputs)
        {
            var slots = readout.Reads(outputs).Union(dynamics.Reads).Union(recorded.Reads)
                .Except([Scope.TimeSlot, .. form.Averages.Select(form.Plan.Scope.Slot)]);
            var space = new StateSpace(dynamics, [.. slots.Order()], options.MaxStates, context.Cancellation);
            return (space, new MasterEquation(space, isEndless, options, context));
        }

        var choice = new OutputChoice(form, readout, options.Output, warnings);
        choice.DropWhatNeedsThePast(horizon);
        var (space, equation) = Begin(choice.Names);
        if (horizon == ExactHorizon.LongRun && equation.Population is null && choice.DropCounters(dynamics.Reads))
            (space, equation) = Begin(choice.Names);

        var grid = form.Plan.Timeline.Grid;
        var moments = new (double Mean, double Sd)[grid.Length][];
        equation.Observer = (point, parts) => moments[point] = readout.Moments(recorded, space, grid[point], parts);
        var endings = equation.Solve(reflects: horizon == ExactHorizon.LongRun);
        var fixedEnd = !isEndless && model.StopWhen is null ? form.Plan.Timeline.End : (double?)null;
        if (horizon == ExactHorizon.Absorption && endings.Classes.Sum(c => c.Mass.Sum()) is > 0 and var never)
            warnings.Add(
                $"With probability {Say.Number(never, 6)} the model is never absorbed. Its long-run values count for that part.");

        return new ExactResult(
            horizon, readout.Of(choice.Names, space, endings, fixedEnd), ViewOf(space, equation, options, context))
        {
            Until = isEndless ? null : form.Plan.Timeline.End,
            Solver = equation.Solver,
            ErrorBound = equation.Lost,
            ErrorIsEstimate = endings.Classes.Count > 0 && !space.IsComplete,
            Absorption = Absorption.Of(space, endings, isEndless),
            Series = grid.IsEmpty ? null : ExactSeries.Of(grid, form.Plan.Recorded, moments),
            Warnings = [.. warnings],
        };
    }

    private static ExactHorizon HorizonOf(Model model, RunSettings settings, ExactOptions options)
    {
        var hasEnd = settings.Until is not null || model.Time.End is not (null or Number { Value: double.PositiveInfinity });
        var horizon = options.For
            ?? (hasEnd ? ExactHorizon.Time : model.StopWhen is null ? ExactHorizon.LongRun : ExactHorizon.Absorption);
        if (horizon == ExactHorizon.Time && !hasEnd) throw new ModelException("--for time needs an end time. Add --until.");
        return horizon == ExactHorizon.Time || (settings.Until is null && settings.Every is null) ? horizon
            : throw new ModelException(
            "Absorption and the long run have no end time and no series. Give --until and leave out --for.");
    }

    // An output that is not wanted could still add to the state, as a peak does, or be refused.
    private static Model Wanted(Model model, ImmutableArray<string> asked)
    {
        if (asked.IsEmpty) return model;
        Declaration[] named = [.. model.Outputs, .. model.States, .. model.Stages, .. model.Queues];
        var needed = ChosenOutputs.Among([.. named.Select(output => output.Name)], asked).ToHashSet();
        foreach (var output in Enumerable.Reverse(model.Outputs).Where(output => needed.Contains(output.Name)))
            needed.UnionWith(output.Value.Walk().OfType<Reference>().Select(read => read.Name));
        return model with { Outputs = model.Outputs.RemoveAll(output => !needed.Contains(output.Name)) };
    }

    private static MarkovView ViewOf(StateSpace space, MasterEquation equation, ExactOptions options, StudyContext context)
    {
        var isComplete = space.IsComplete && !space.Dynamics.Events.AnyTimed;
        var size = options.Matrix ?? (isComplete && space.Count is > 1 and <= SmallChain ? SmallChain : 0);
        return new(space.Expanded, space.Transitions, isComplete)
        {
            Situations = equation.Population is { IsClosed: true } closed ? closed.Situations : null,
            Matrix = size == 0 ? null : TransitionMatrix.Of(space, size, context),
        };
    }
}
