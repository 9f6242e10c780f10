using PoissonPlatform.Kernel;
using PoissonPlatform.Kernel.Phrasing;

namespace PoissonPlatform.Studies.Experiments;

/// <summary>The options that <c>sweep</c> and <c>sensitivity</c> share.</summary>
public record ExperimentOptions
{
    /// <summary>The outputs.</summary>
    [Option("The outputs to study. The default is those that the model declares, or else its states.", Value = "NAME")]
    public ImmutableArray<string> Output { get; init; } = [];

    /// <summary>Whether replications come in antithetic pairs.</summary>
    [Option("Run the replications as antithetic pairs, in which the second uses 1 - u for each random number u.")]
    public bool Antithetic { get; init; }

    /// <summary>Whether to do without common random numbers.</summary>
    [Option("Give each design point random numbers of its own, and not common ones.")]
    public bool Independent { get; init; }
}

/// <summary>A value for each factor. Points in one block share their random numbers.</summary>
internal sealed record DesignPoint(double[] Values, long Block = 0);

/// <summary>Runs a model at design points, all with one step and with streams that stay coupled.</summary>
internal sealed class Experiment
{
    /// <summary>The limit on the points of one design.</summary>
    public const int MostPoints = 1_000_000;

    private const int MostPointsAtOnce = 128;
    private const int MostValuesAtOnce = 10_000_000;
    private const int MostWarnings = 10;
    private readonly Model model;
    private readonly RunSettings settings;
    private readonly ExperimentOptions options;
    private readonly Dictionary<string, string> warnings = [];
    private readonly int pointsAtOnce;
    private long pointsRun;

    /// <summary>Prepares the model at the probes, which are points that span the design.</summary>
    public Experiment(
        Model model, RunSettings settings, ImmutableArray<Factor> factors, IEnumerable<double[]> probes,
            ExperimentOptions options,
        StudyContext context, long replications)
    {
        (this.model, Factors, this.options) = (model, factors, options);
        settings = settings with { Coupled = !options.Independent || options.Antithetic };
        var pilots = probes.Select(values => At(values, () => context.Prepare(model, Factor.Set(settings, factors, values))))
            .ToList();
        IsRandom = pilots.Exists(pilot => pilot.IsRandom);
        Method = pilots[0].Method;
        Outputs = ChosenOutputs.Among(
            pilots[0].Shape.Outputs, options.Output.IsEmpty ? [.. model.Outputs.Select(output => output.Name)] : options.Output);

        var (asked, size) = (settings.Replications ?? replications, options.Antithetic ? 2 : 1);
        if (IsRandom && asked < 2 * size)
            throw new ModelException($"An interval needs at least {2 * size} replications at each point. Raise -n.");
        Units = IsRandom ? (asked + size - 1) / size : 1;
        Replications = IsRandom ? Units * size : 1;
        this.settings = settings with { Replications = Units, Dt = settings.Dt ?? SharedStep(pilots) };
        pointsAtOnce =
            (int)Math.Clamp(MostValuesAtOnce / Replications / Math.Max(pilots[0].Shape.Outputs.Length, 1), 1, MostPointsAtOnce);
    }

    public ImmutableArray<Factor> Factors { get; }

    public ImmutableArray<string> Outputs { get; }

    public bool IsRandom { get; }

    public string Method { get; }

    /// <summary>The independent units at each point.</summary>
    public long Units { get; }

    /// <summary>The replications at each point.</summary>
    public long Replications { get; }

    public ImmutableArray<string> Warnings => [.. warnings.Values];

    /// <summary>The middle of the ranges, each end of each, and the two far corners.</summary>
    public static IEnumerable<double[]> Spanning(ImmutableArray<Factor> factors)
    {
        double[] Point(Func<int, double> share) => [.. factors.Select((factor, i) => factor.At(share(i)))];
        const double Inside = 0.01;
        return
        [
            Point(_ => 0.5), Point(_ => Inside), Point(_ => 1 - Inside),
            .. from moved in Enumerable.Range(0, factors.Length)
               from end in (double[])[Inside, 1 - Inside]
               select Point(i => i == moved ? end : 0.5),
        ];
    }

    public static void RequireFewerPoints(double count, string remedy)
    {
        if (count > MostPoints)
            throw new ModelException($"{Say.Number(count)} design points pass the limit of {Say.Count(MostPoints)}. {remedy}");
    }

    /// <summary>For each point in turn, a sample of each output. Only a few points' replications are held at once.</summary>
    public IEnumerable<Sample[]> Run(IReadOnlyList<DesignPoint> points, StudyContext context)
    {
        double done = 0;
        foreach (var some in points.Chunk(pointsAtOnce))
        {
            var trials = some.Select(Trials).ToArray();
            var outcomes = RunNamingFailure(some, trials, context.Part(done / points.Count, (done + some.Length) / points.Count));
            done += some.Length;
            foreach (var (point, own) in some.Zip(outcomes.Chunk(trials[0].Length))) yield return Read(point, own);
        }
    }

    // A step that each point chose for itself would uncouple the points, and mix step error into their differences.
    private double? SharedStep(List<Simulation> pilots)
    {
        if (model.Time.Step is not null || pilots.Min(pilot => pilot.Settings.Dt) is not { } step) return null;
        Warn($"No step was given, so dt = {Say.Number(step)} was chosen for all points from the model's rates. Set it with "
            + "--dt.");
        return step;
    }

    private Trial[] Trials(DesignPoint point)
    {
        var block = options.Independent ? pointsRun++ : point.Block;
        var trial = new Trial(model, Factor.Set(settings, Factors, point.Values)) { First = block * Units, KeepsRows = true };
        return IsRandom && options.Antithetic ? [trial, trial with { Antithetic = true }] : [trial];
    }

    private ImmutableArray<Outcome> RunNamingFailure(DesignPoint[] points, Trial[][] trials, StudyContext context)
    {
        try
        {
            return context.Run([.. trials.SelectMany(own => own)]);
        }
        catch (Exception failure) when (failure is ModelException or SimulationException)
        {
            foreach (var (point, own) in points.Zip(trials)) At(point.Values, () => (context with { Progress = null }).Run(own));
            throw;
        }
    }

    private T At<T>(double[] values, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (SimulationException failure)
        {
            throw new SimulationException(
                $"With {Factor.Describe(Factors, values)}, {failure.Cause}", failure.Time, failure.Replication, failure.Place);
        }
        catch (ModelException mistake)
        {
            throw new ModelException(
                [.. mistake.Problems.Select(problem =>
                    problem with { Cause = $"{problem.Cause} (With {Factor.Describe(Factors, values)}.)" })]);
        }
    }

    private Sample[] Read(DesignPoint point, Outcome[] own)
    {
        var place = $"With {Factor.Describe(Factors, point.Values)}: ";
        foreach (var warning in own[0].Result.Warnings) Warn(warning, model.Warnings.Contains(warning) ? "" : place);
        Sample[] samples =
        [
            .. Outputs.Select(name =>
                own is [var one, var twin] ? Sample.OfPairs(one.Rows![name], twin.Rows![name]) : new(own[0].Rows![name])),
        ];
        foreach (var (name, sample) in Outputs.Zip(samples))
        {
            if (!double.IsFinite(sample.Mean)) Warn($"the mean of '{name}' is not a finite number.", place);
        }

        return samples;
    }

    // Warnings that differ only in their figures are told once, for the first point that gave one.
    private void Warn(string warning, string place = "")
    {
        if (warnings.Count < MostWarnings) warnings.TryAdd(string.Concat(warning.Where(char.IsLetter)), place + warning);
    }
}
