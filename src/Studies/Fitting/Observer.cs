using PoissonPlatform.Kernel.Phrasing;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Preparation;
using PoissonPlatform.Kernel.Time;
using PoissonPlatform.Studies.Experiments;

namespace PoissonPlatform.Studies.Fitting;

/// <summary>Runs a model at given values of the unknowns, and reads from it what each datum measures.</summary>
internal sealed class Observer
{
    private readonly Model model;
    private readonly StudyContext context;

    /// <param name="model">The user's model. Its outputs give way to a value and a share for each measure.</param>
    /// <param name="settings">The settings.</param>
    /// <param name="factors">The unknowns.</param>
    /// <param name="evidence">The data.</param>
    /// <param name="context">The plugins and the cancellation.</param>
    /// <param name="guess">Values at which the model is checked, and its step is chosen once and for all.</param>
    public Observer(Model model, RunSettings settings, ImmutableArray<Factor> factors, Evidence evidence, StudyContext context,
        double[] guess)
    {
        (Factors, Evidence, this.context) = (factors, evidence, context);
        var read = evidence.Measures.SelectMany(measure => new[] { measure.Value, measure.Share });
        this.model = model with { Outputs = [.. read.Select((value, i) => new Output(Hidden.Name($"observed {i}"), value))] };
        settings = settings with { Until = evidence.Surveys[^1].Time };
        var pilot = context.Prepare(this.model, Factor.Set(settings, factors, guess));
        Settings = settings with { Dt = pilot.Settings.Dt };
        (IsRandom, Method, Warnings) = (pilot.IsRandom, pilot.Method, pilot.Warnings);
        if (!pilot.Plan.Flows(FlowTiming.Poisson).IsEmpty && Settings.Dt is { } step
            && evidence.Surveys.SelectMany(survey => new[] { survey.From, survey.Time })
                .Any(time => Math.Abs(Math.IEEERemainder(time - evidence.Start, step)) > 1e-6 * step))
        {
            Warnings = Warnings.Add(
                $"Some observations fall inside a step of {Say.Number(step)}, and see the stocks as they were at its start. "
                + "Choose a --dt that divides their times, or --method ssa.");
        }
    }

    public ImmutableArray<Factor> Factors { get; }

    public Evidence Evidence { get; }

    public RunSettings Settings { get; }

    public bool IsRandom { get; }

    public string Method { get; }

    public ImmutableArray<string> Warnings { get; }

    public static bool IsModelFailure(Exception failure) => failure is ModelException or SimulationException or DrawException;

    public double[] Values(IEnumerable<double> shares) => [.. Factors.Zip(shares, (factor, share) => factor.At(share))];

    public double[] Shares(IEnumerable<double> values) =>
        [.. Factors.Zip(values, (factor, value) => Math.Clamp(factor.ShareOf(value), 0, 1))];

    public StudyRandom NewRandom(StudyRandom.Purpose purpose, long number = 0) => new(Settings, context.Plugins, purpose, number);

    public Trajectory ClockAt(double[] values)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        var clock = new Trajectory(Planner.Plan(model, Factor.Set(Settings, Factors, values), context.Plugins));
        clock.Cancellation = context.Cancellation;
        return clock;
    }

    /// <summary>What one whole replication gives for each datum.</summary>
    public double[] Trace(Trajectory clock, long replication = 0)
    {
        var seen = new double[Evidence.Data.Length];
        clock.Start(replication);
        foreach (var survey in Evidence.Surveys) Advance(clock, survey, seen.AsSpan(survey.First, survey.Count));
        return seen;
    }

    /// <summary>Runs on to a survey. A count is the rise over its own period only, so a gap before it adds nothing.</summary>
    public void Advance(Trajectory clock, Survey survey, Span<double> seen)
    {
        var data = Evidence.Data.AsSpan(survey.First, survey.Count);
        if (survey.From < survey.Time)
        {
            clock.RunUntil(survey.From);
            var before = clock.Recorder.Outputs();
            for (var i = 0; i < data.Length; i++) seen[i] = before[2 * data[i].Series];
        }

        clock.RunUntil(survey.Time);
        var now = clock.Recorder.Outputs();
        for (var i = 0; i < data.Length; i++)
        {
            var series = data[i].Series;
            seen[i] = (now[2 * series] - (Evidence.Measures[series].IsPerPeriod ? seen[i] : 0)) * now[2 * series + 1];
        }
    }
}
