using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Studies.Inference;
using PoissonPlatform.Studies.Structure;

namespace PoissonPlatform.Studies.Bias;

/// <summary>The options of <see cref="BiasStudy"/>.</summary>
public sealed record BiasOptions
{
    /// <summary>The outputs to test.</summary>
    [Option("The outputs to test. Default: all.", Value = "NAMES")]
    public ImmutableArray<string> Output { get; init; } = [];

    /// <summary>The chance of any false alarm.</summary>
    [Option("The chance of any false alarm, over all outputs and times.", Min = 1e-9, Max = 0.5)]
    public double Level { get; init; } = 0.05;

    /// <summary>The relative error that is accepted.</summary>
    [Option("A relative error that does not count as bias, such as 0.05.", Min = 0)]
    public double Tolerance { get; init; }
}

/// <summary>Tests a deterministic model against its stochastic original, after Gustafsson and Sternad (2013).</summary>
public sealed class BiasStudy() : Study<BiasOptions, BiasResult>(
    "bias", "May the deterministic model be trusted? Test it against the mean of the stochastic one, and find the causes.")
{
    /// <summary>The outputs get this share of the level, and the paths the rest.</summary>
    private const double OutputsShare = 0.8;

    private const string End = "end of the replication";
    private const int GridSteps = 50, MostTracks = 12;

    internal override ImmutableArray<string> Examples =>
    [
        "bias examples/sir.pos --out bias.svg",
        "bias examples/sir.pos --set I=10 --set p=0.001 --tolerance 0.05",
    ];

    internal override ImmutableArray<string> Settings => SettingKeys.WithSeries.RemoveRange(["guard", "integrator"]);

    private protected override BiasResult Investigate(
        Model model, RunSettings settings, BiasOptions options, StudyContext context)
    {
        var footing = Footing.Of(model, settings with { Every = null, Record = [] }, context);
        var simulation = context.Prepare(footing.Model, footing.Stochastic);
        if (!simulation.IsRandom)
            throw new ModelException("Nothing in this model is random, so it is its own deterministic form.");
        if (simulation.Settings.Replications < 2) throw new ModelException("A test needs at least 2 replications.");
        var names = ChosenOutputs.Among(simulation.Shape.Outputs, options.Output);

        // A value that is set for the run is no longer drawn.
        var timed = Overrides.Apply(footing.Model, settings.Set) with { Outputs = model.Outputs.Add(new Output(End, new Now())) };
        var chances = new Chances(timed, context.Plugins);
        var means = chances.Without(Enum.GetValues<ChanceKind>(), staysWhole: false);
        var (random, smooth) =
            (new Trial(timed, footing.Stochastic), new Trial(means, footing.Deterministic with { Replications = 1 }));
        var deterministic = context.Part(0, 0.02).Run(smooth).Result;
        var stochastic = context.Part(0.02, 0.4).Run(random).Result;

        var causes = new Causes(model);
        var stopsAtRandom = model.StopWhen is not null && stochastic[End].Max > stochastic[End].Min;
        var late = footing.Step is { } step && model.StopWhen is not null
            ? AtStepEnd(smooth, deterministic, step, context)
            : deterministic;
        double Allowance(string name) => Slack(deterministic[name].Mean, stochastic[name].Mean, options)
            + (Math.Abs(late[name].Mean - deterministic[name].Mean) is > 0 and < double.MaxValue and var gap ? gap : 0);
        double Test(string name) => Estimate.Of(stochastic[name]).PValue(deterministic[name].Mean, Allowance(name));

        // A constant sample does not show its own scale. If the output is linear, the states speak for it.
        var statesAgree = simulation.Shape.Outputs.Skip(model.Outputs.Length).All(state => Test(state) > options.Level);
        bool Follows(string name) => statesAgree && stochastic[name].Sd == 0 && double.IsFinite(deterministic[name].Mean)
            && model.Outputs.Any(output => output.Name == name && causes.InStates.Of(output.Value) == Degree.Linear);
        var pValues = names.Select(name => Follows(name) ? 1 : Test(name)).ToList();
        var biased = Holm.Rejects(pValues, options.Level * OutputsShare);

        var grid = GridOf(simulation, settings, stochastic[End]);
        var paths = grid is null
            ? []
            : context.Part(0.4, 0.7).Run([.. new[] { random, smooth }.Select(trial => Along(trial, grid))]);
        var without = Without(chances, random, footing, context.Part(0.7, 1));
        return new BiasResult(stochastic.Method, stochastic.Replications, options.Level, options.Tolerance)
        {
            Step = footing.Step,
            Outputs = [.. names.Select((name, i) => new OutputBias(
                name, stochastic[name].Mean, stochastic[name].Sd, stochastic[name].Ci95,
                deterministic[name].Mean, pValues[i], biased[i])
            {
                Without = [.. without.Select(off => new MeanWithout(off.Kind, off.Result[name].Mean, off.Result[name].Ci95))],
            })],
            Series = paths is [var a, var b]
                ? BiasSeries.Of(a.Result, b.Result, options, options.Level * (1 - OutputsShare))
                : null,
            Causes = causes.Find(chances, stochastic, stopsAtRandom),
            Warnings = [.. stochastic.Warnings, .. deterministic.Warnings, .. Cautions(model, footing)],
        };
    }

    /// <summary>The difference that is put down to the integrator, or that the user accepts.</summary>
    internal static double Slack(double deterministic, double mean, BiasOptions options) =>
        double.IsFinite(deterministic) ? 1e-6 * Math.Abs(deterministic) + 1e-8 + options.Tolerance * Math.Abs(mean) : 0;

    private static IEnumerable<string> Cautions(Model model, Footing footing) =>
        footing.Step is not null && model.Events.Any(e => e.Trigger is When)
            ? ["Slices see a 'when' at the end of a step, and the deterministic model within it. "
                + "--method ssa rules that out as a cause."]
            : [];

    // Slices see a stop condition only at the end of a step, while Euler's method locates it within one.
    private static RunResult AtStepEnd(Trial smooth, RunResult deterministic, double step, StudyContext context)
    {
        var until = Math.Min(deterministic[End].Mean + step, deterministic.Settings.Until ?? double.PositiveInfinity);
        return double.IsInfinity(until) ? deterministic
            : context.Part(0.4, 0.4)
            .Run(new Trial(smooth.Model with { StopWhen = null }, smooth.Settings with { Until = until })).Result;
    }

    // The paths are followed for as long as most replications last, and with slices, only at the ends of steps.
    private static RunSettings? GridOf(Kernel.Simulation simulation, RunSettings asked, OutputSummary ends)
    {
        var (plan, start) = (simulation.Plan, simulation.Plan.Timeline.Start);
        var most = start + 2 * (ends.Quantiles.LastOrDefault(quantile => quantile.Level <= 0.95).Value - start);
        var until = asked.Every is not null && !plan.Timeline.IsEndless ? plan.Timeline.End : Math.Min(most, ends.Max);
        if (!(until > start)) return null;
        var every = asked.Every ?? RoundSteps.RoundDown((until - start) / GridSteps);
        if (simulation.Settings is { Integrator: Integrator.Euler, Dt: { } step })
            every = Math.Ceiling(every / step - 1e-9) * step;
        until = Math.Min(start + Math.Ceiling((until - start) / every - 1e-9) * every, plan.Timeline.End);
        return new() { Until = until, Every = every, Record = asked.Record };
    }

    private static Trial Along(Trial trial, RunSettings grid)
    {
        var states = trial.Model.Declarations.Where(d => d is State or Stage or ServiceQueue)
            .Select(d => d.Name).Take(MostTracks);
        var record = grid.Record.IsEmpty ? [.. states] : grid.Record;
        return trial with { Settings = trial.Settings with { Until = grid.Until, Every = grid.Every, Record = record } };
    }

    // With only one kind of chance, the model without it is the deterministic one.
    private static List<(ChanceKind Kind, RunResult Result)> Without(
        Chances chances, Trial random, Footing footing, StudyContext context)
    {
        var kinds = new[] { ChanceKind.InitialValue, ChanceKind.Environmental }
            .Where(kind => chances.Sources(kind).Any()).ToList();
        if (kinds.Count > 0 && context.Prepare(chances.Without(kinds, staysWhole: true), random.Settings).IsRandom)
            kinds.Insert(0, ChanceKind.Demographic);
        if (kinds.Count < 2) return [];

        var outcomes = context.Run([.. kinds.Select(kind => kind == ChanceKind.Demographic
            ? random with { Settings = footing.Deterministic }
            : random with { Model = chances.Without([kind], staysWhole: true) })]);
        return [.. kinds.Zip(outcomes, (kind, outcome) => (kind, outcome.Result))];
    }
}
