using System.Diagnostics;
using PoissonPlatform.Kernel.Ensembles;
using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Mechanisms;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Preparation;
using PoissonPlatform.Kernel.Replications;
using PoissonPlatform.Kernel.Statistics;
using PoissonPlatform.Kernel.Time;

namespace PoissonPlatform.Kernel;

/// <summary>
/// A model that is checked and planned with its settings, ready to run. It is safe to use from several threads.
/// </summary>
public sealed class Simulation
{
    private const long DefaultReplications = 10_000;
    private readonly Placement placement;
    private readonly InstructionSet set;
    private readonly Block block;
    private readonly Ensemble ensemble;
    private readonly TimeSpan planning;
    private readonly bool drawsFlows;

    internal Simulation(Model model, RunSettings settings, PluginSet plugins, InstructionSet set)
    {
        var began = Stopwatch.GetTimestamp();
        Plan = Planner.Plan(model, settings, plugins);
        drawsFlows = Plan.Method is null && MethodForms.DrawsFlows(model);
        (placement, this.set) = (new Placement(Plan), set);
        var worker = NewWorker();
        block = worker.Block;
        IsRandom = block.Lanes.Template.Streams.Count + block.Lanes.Streams.Count > 0;
        Settings = Plan.Settings with { Replications = settings.Replications ?? (IsRandom ? DefaultReplications : 1) };
        Shape = new RunShape([.. Plan.Model.Outputs.Select(output => output.Name)], Plan.Recorded, Plan.Timeline.Grid);
        ensemble = new Ensemble(Plan, Shape, worker, NewWorker);
        planning = Stopwatch.GetElapsedTime(began);
    }

    /// <summary>The settings, with the seed, the number of replications, the step and the end filled in.</summary>
    public RunSettings Settings { get; }

    /// <summary>What each replication yields.</summary>
    public RunShape Shape { get; }

    /// <summary>Whether anything in a replication is drawn at random.</summary>
    public bool IsRandom { get; }

    /// <summary>How many replications run together, and what runs for one at a time.</summary>
    public Execution Execution => field ??= ExecutionReport.Of(block, Settings.Replications!.Value);

    /// <summary>The method in lower case, or <c>mixed</c> where the model's own <c>by</c> clauses differ.</summary>
    public string Method => Plan.Method?.ToString().ToLowerInvariant()
        ?? Plan.Model.Flows.Select(flow => flow.Timing).OfType<FlowTiming>().Distinct().ToArray() switch
        {
            [] when !Plan.Model.Processes.IsEmpty => "entities",
            [] => IsRandom && (drawsFlows || Plan.Scope.SlotNames.Any(Plan.Scope.IsCounted)) ? "poisson" : "ode",
            [var only] => only.ToString().ToLowerInvariant(),
            _ => "mixed",
        };

    /// <summary>What the user should know before anything has run.</summary>
    public ImmutableArray<string> Warnings => Plan.Model.Warnings;

    internal Plan Plan { get; }

    /// <summary>Checks a model's names and connections, which no settings change.</summary>
    /// <exception cref="ModelException">The model is wrong.</exception>
    public static void Check(Model model, PluginSet plugins) => ModelChecker.Check(model, plugins);

    /// <summary>Checks and plans a model.</summary>
    /// <exception cref="ModelException">The model or a setting is wrong.</exception>
    public static Simulation Prepare(Model model, RunSettings settings, PluginSet plugins) =>
        new(model, settings, plugins, InstructionSet.Widest);

    /// <summary>Runs all the replications.</summary>
    /// <exception cref="SimulationException">A replication failed. Of several, it is the one with the lowest number.</exception>
    public RunResult Run(RunControl? control = null)
    {
        var began = Stopwatch.GetTimestamp();
        var result = Finish(RunRange(0, Settings.Replications!.Value, control));
        return result with { SimulateSeconds = (planning + Stopwatch.GetElapsedTime(began)).TotalSeconds };
    }

    /// <summary>Runs some replications. Each is a function of the model, the seed and its number alone.</summary>
    public Tally RunRange(long first, long count, RunControl? control = null)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(first);
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        return ensemble.Run(first, count, control ?? new RunControl());
    }

    /// <summary>The statistics of a tally so far. The tally can go on growing.</summary>
    public RunResult Finish(Tally tally) => new(Plan.Model.Name, Method, tally.Count, Settings)
    {
        Outputs = tally.Summary.Outputs(),
        Correlations = tally.Summary.Correlations(),
        Series = tally.Summary.Series(),
        Warnings = [.. Warnings, .. tally.Incidents.Warnings()],
    };

    /// <summary>Reads what <see cref="Tally.ToBytes"/> gave for a simulation of the same model and settings.</summary>
    public Tally ReadTally(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        return new Tally(Summary.Read(reader, Shape, Settings.Bands), Incidents.Read(reader));
    }

    internal Worker NewWorker() => new(placement, set);
}
