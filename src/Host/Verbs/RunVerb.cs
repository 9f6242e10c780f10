using System.CommandLine;
using System.Diagnostics;
using PoissonPlatform.Host.Checkpoints;
using PoissonPlatform.Host.Clustering;
using PoissonPlatform.Host.CommandLine;
using PoissonPlatform.Host.Runs;
using PoissonPlatform.Host.Studies;
using PoissonPlatform.Host.Telemetry;
using PoissonPlatform.Host.Terminal;
using PoissonPlatform.Kernel;
using PoissonPlatform.Studies.Precision;

namespace PoissonPlatform.Host.Verbs;

/// <summary><c>poisson run</c>.</summary>
internal sealed class RunVerb : OneShotVerb
{
    private readonly ModelArgument source = new();
    private readonly RunOptions options = new();
    private readonly ExportOptions files = new();
    private readonly PrecisionOption precision = new();
    private readonly ClusterOptions clustering = new();
    private readonly Option<string[]> show = Values.Many("--show", "NAMES",
        "The outputs to print; the first gets the histogram. 'all' cuts nothing short.");
    private readonly Option<bool> noDeterministic =
        new("--no-deterministic") { Description = "Do not run the deterministic model beside the random one." };
    private readonly Option<string> checkpoint = new("--checkpoint")
    {
        HelpName = "FILE",
        Description = "Save the run in this file as it goes, and resume from it if it is there.",
    };

    private readonly Option<bool> profiled =
        new("--profile") { Description = "Show where the time went and why, on standard error." };

    public RunVerb() : base("run", "Run replications of a model, and show their statistics.") =>
        Takes([source, .. options.All, precision, .. files.All, show, noDeterministic, checkpoint, profiled,
            .. clustering.All]);

    public override IEnumerable<string> Examples =>
    [
        "run examples/sir.pos",
        "run examples/sir.pos -n 1e6 --seed 1 --set p=0.0004 --json",
        "run examples/sir.pos --precision size=1%",
        "run examples/sir.pos --until 100 --every 1 --record S,I --out series.csv",
        "run examples/sir.pos --method ssa --out-replications sizes.csv",
    ];

    protected override int Execute(Invocation invocation)
    {
        using var profile = invocation.Parsed.GetValue(profiled) ? new Profile() : null;
        var settings = options.Read(invocation.Parsed);
        var model = source.Read(invocation);
        var plugins = invocation.Lease.Plugins;
        var json = invocation.Json ? plugins.Require<IExporter>(Exports.Json, "exporter") : null;
        var destinations = Destinations(invocation.Parsed);
        var saved = Checkpoint(invocation.Parsed, destinations);
        var goals = PrecisionOption.Goals(invocation.Parsed.GetValue(precision));
        if (!goals.IsEmpty && saved is not null)
            throw new ModelException("--checkpoint needs a fixed size, so it cannot go with --precision.");
        if (!goals.IsEmpty && clustering.IsGiven(invocation.Parsed))
            throw new ModelException("--cluster needs a fixed size, so it cannot go with --precision.");
        if (!goals.IsEmpty && settings.Replications == 1) return Lengthen(invocation, model, settings, goals, destinations);
        var order = new RunOrder(model, invocation.Lease);
        profile?.After("load plugins and read the model");
        var began = Stopwatch.GetTimestamp();
        var simulation = Simulation.Prepare(model, settings with { Seed = settings.Seed ?? saved?.Seed }, plugins);
        var planning = Stopwatch.GetElapsedTime(began);
        var shown = Shown(invocation.Parsed, simulation.Shape);
        using var exports = new Exports(destinations, simulation.Shape, invocation.Lease, invocation.Stopping);
        if (saved is not null && exports.Sink is not null)
            throw saved.Mistake("a checkpoint holds statistics, so single replications and paths cannot be written with it.");
        foreach (var warning in simulation.Warnings) Messages.Warning(warning);
        profile?.After("check, plan and compile");

        using var cluster = clustering.Join(invocation);
        RunResult result;
        var twin = DeterministicTwin.Suits(simulation) && !invocation.Parsed.GetValue(noDeterministic);
        using (var bar = new ProgressBar(model.Name))
        {
            var driver = new RunDriver(order, simulation, cluster ?? (IRangeRunner)new LocalRunner())
            {
                Sink = exports.Sink,
                Precision = goals.IsEmpty ? null : PrecisionOption.Until(goals, simulation, settings.Replications),
            };
            using var context = new CommandContext(saved, invocation.Stopping) { Progress = bar, Planning = planning };
            result = driver.Run(context);
            profile?.After("simulate");
            profile?.Dispose();

            // Hashing waits until the timed run is over, and is skipped where nothing would show it.
            var origin = json is null && destinations.Count == 0 ? null : Task.Run(() => order.Origin);
            if (twin) result = DeterministicTwin.Beside(result, model, plugins, invocation.Stopping);
            result = result with { Provenance = origin?.Result, Execution = profile is null ? null : simulation.Execution };
            profile?.After("deterministic values and hashes");
        }

        exports.Finish(result);
        if (json is not null)
            Exports.Write(json, new(ExportContent.Summary, simulation.Shape), result, Console.OpenStandardOutput());
        else Print(
            new(result)
            {
                IsCertain = !simulation.IsRandom,
                WithDeterministic = twin,
                WithSeries = !exports.HoldSeries,
                Shown = shown
            });
        foreach (var warning in result.Warnings.Except(simulation.Warnings)) Messages.Warning(warning);
        profile?.After("write");
        if (profile is not null) Messages.Note(profile.Text(simulation.Execution));
        return ExitCode.Done;
    }

    // One run has no spread between replications, so its interval comes from a warm-up and batch means.
    private int Lengthen(Invocation invocation, Model model, RunSettings settings, ImmutableArray<PrecisionGoal> goals,
        List<Destination> files) =>
        StudyVerb.Deliver(
            invocation, model.Name, context =>
                new SteadyStudy().Run(model, settings, new() { Precision = goals }, context).ToReport(),
            files.Select(file => file.Path), source.FilesRead);

    private static void Print(ResultView view)
    {
        var page = Page.ForOutput();
        view.WriteTo(page);
        page.Print();
    }

    private CheckpointFile? Checkpoint(ParseResult parsed, List<Destination> destinations)
    {
        if (parsed.GetValue(checkpoint) is not { } path) return null;
        var others = source.FilesRead.Concat(destinations.Select(file => file.Path)).Where(other => other != "");
        return path != "" && others.Select(PendingFile.FinalPath).Contains(PendingFile.FinalPath(path))
            ? throw new ModelException($"{checkpoint.Name} {path}: the run already reads or writes that file.")
            : new(path);
    }

    private string[] Shown(ParseResult parsed, RunShape shape)
    {
        var names = parsed.GetValue(show) ?? [];
        return Array.Find(names, name => name != ResultView.Everything
            && !shape.Outputs.Any(output => ResultView.Means(name, output))) is { } unknown
            ? throw new ModelException($"--show: there is no output '{unknown}'.{Spelling.Suggest(unknown, shape.Outputs)}")
            : names;
    }

    private List<Destination> Destinations(ParseResult parsed)
    {
        var destinations = files.Read(parsed);
        var read = source.FilesRead.Select(PendingFile.FinalPath).ToList();
        return destinations.Find(file => file.Path != "" && read.Contains(PendingFile.FinalPath(file.Path))) is { } clash
            ? throw clash.Mistake("the model is read from that file, so it is not overwritten.")
            : destinations;
    }
}
