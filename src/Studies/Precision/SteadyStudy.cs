using PoissonPlatform.Kernel.Phrasing;

namespace PoissonPlatform.Studies.Precision;

/// <summary>The options of <see cref="SteadyStudy"/>.</summary>
public sealed record SteadyOptions
{
    /// <summary>What to average.</summary>
    [Option("The states, lets or flows to average. Default: the states, the queues' lines and servers, "
        + "and the time averages among the outputs.",
        Value = "NAMES")]
    public ImmutableArray<string> Of { get; init; } = [];

    /// <summary>How narrow the intervals must be.</summary>
    [Option("Lengthen the run until the 95% interval reaches no further than this, such as 0.5, 1% or X=1%.",
        Value = "[NAME=]WIDTH")]
    public ImmutableArray<PrecisionGoal> Precision { get; init; } = [];

    /// <summary>The time to drop.</summary>
    [Option("The time to drop at the start. Default: found from the run.", Value = "TIME", Min = 0)]
    public double? WarmUp { get; init; }
}

/// <summary>Long-run means from one long replication, with a warm-up and batch means.</summary>
public sealed class SteadyStudy() : Study<SteadyOptions, SteadyResult>(
    "steady", "Long-run means from one long run: find and drop the warm-up, and give intervals by batch means.")
{
    private const int Stretches = 2048;
    private const double MostLengthening = 4096;
    private const string End = "end of the run";

    internal override ImmutableArray<string> Examples =>
        ["steady examples/mm1.pos --until 1e6", "steady examples/mm3.pos --precision Desk.waiting=2%"];

    internal override ImmutableArray<string> Settings => SettingKeys.Ensemble.RemoveRange(["replications", "threads"]);

    private protected override SteadyResult Investigate(
        Model model, RunSettings settings, SteadyOptions options, StudyContext context)
    {
        var simulation = context.Prepare(model, settings);
        var (start, first) = (simulation.Plan.Timeline.Start, simulation.Plan.Timeline.End - simulation.Plan.Timeline.Start);
        if (first is not (> 0 and < double.PositiveInfinity))
            throw new ModelException("A long run needs an end time. Add --until.");
        if (options.WarmUp > 0.9 * first) throw new ModelException("--warm-up must leave at least a tenth of the run.");
        var (candidates, usual) = Candidates(model);
        ImmutableArray<string> known = [.. candidates.Keys];
        var asked = options.Of.IsEmpty ? usual : ChosenOutputs.Among(known, options.Of);
        var goals = PrecisionGoal.ForEach(options.Precision, known, asked);
        ImmutableArray<string> names = [.. asked.Union(goals.Select(goal => goal.Output!))];

        // Running averages on a grid give the exact mean of each stretch between its points.
        var averaged = model with
        {
            Formulas = [.. model.Formulas,
                .. names.Select(name => new Formula(Average(name), new Call(Function.TimeAverage, candidates[name])))],
            Outputs = [new Output(End, new Now())],
        };
        var single = settings with { Replications = 1, Dt = simulation.Settings.Dt, Record = [.. names.Select(Average)] };
        for (var length = first; ;)
        {
            var run = context.Run(new Trial(averaged, single with { Until = start + length, Every = length / Stretches })).Result;
            if (run[End].Mean < run.Settings.Until)
                throw new ModelException(
                    $"The model stops at time {Say.Number(run[End].Mean)}, so it has no long run.", model.StopWhen?.Place);
            var result = SteadyResult.Of(names, run, options.WarmUp / length);
            var shortfall = goals.Select(goal => Shortfall(goal, result.Outputs.Named(goal.Output!))).DefaultIfEmpty().Max();
            if (!(shortfall > 1) || length >= MostLengthening * first)
                return result with
                {
                    Warnings = [.. run.Warnings, .. result.Warnings, .. goals.SelectMany(goal => Missed(goal, result))],
                };
            length = Math.Min(length * Math.Pow(2, Math.Ceiling(Math.Log2(Math.Min(shortfall, 16)))), MostLengthening * first);
        }
    }

    private static string Average(string name) => $"running average of {name}";

    // What only ever grows has no long-run mean, so it is not among the usual names.
    private static (Dictionary<string, Expr> All, ImmutableArray<string> Usual) Candidates(Model model)
    {
        var averages = model.Outputs.Where(output => output.Value is Call { Function: Function.TimeAverage }).ToList();
        var drained = model.Flows.SelectMany(flow => flow.Sources).Select(term => term.State).ToHashSet();
        var filled = model.Flows.SelectMany(flow => flow.Targets).Select(term => term.State)
            .Concat(model.Stages.Select(stage => stage.Target))
            .Concat(model.Queues.SelectMany(queue => new[] { queue.Target, queue.Overflow, queue.Impatient })).ToHashSet();
        var set = Kernel.Planning.Scope.Assigned(model);
        string[] usual =
        [
            .. model.States.Where(s =>
                s.Kind == StateKind.Level || drained.Contains(s.Name) || set.Contains(s.Name) || !filled.Contains(s.Name))
                .Select(state => state.Name),
            .. model.Stages.Select(stage => stage.Name),
            .. model.Queues.SelectMany(queue => new[] { queue.Name, $"{queue.Name}.waiting", $"{queue.Name}.busy" }),
        ];
        var all = usual.Union(model.Declarations.Where(d => d is not Table).Select(d => d.Name))
            .ToDictionary(name => name, Expr (name) => new Reference(name));
        foreach (var output in averages) all[output.Name] = output.Value.Arguments[0];
        return (all, [.. averages.Select(output => output.Name).Union(usual)]);
    }

    private static double Shortfall(PrecisionGoal goal, LongRunMean mean) =>
        Math.Max(goal.Shortfall(mean.Mean, mean.Ci95.High - mean.Mean), mean.Settled ? 0 : 4);

    private static IEnumerable<string> Missed(PrecisionGoal goal, SteadyResult result) =>
        result.Outputs.Named(goal.Output!) is var mean && goal.Shortfall(mean.Mean, mean.Ci95.High - mean.Mean) > 1
            ? [$"{goal.Missed(mean.Mean, mean.Ci95.High - mean.Mean)}, after {Say.Number(MostLengthening)} "
                + "times the first length. Raise --until."]
            : [];
}
