using PoissonPlatform.Kernel;
using PoissonPlatform.Studies.Precision;

namespace PoissonPlatform.Host.Checkpoints;

/// <summary>
/// Takes a planned run to its result, for the command line and for the host's jobs. The runner decides where the replications
/// run, and the context whether they are saved and resumed.
/// </summary>
internal sealed class RunDriver(RunOrder order, Simulation simulation, IRangeRunner runner)
{
    /// <summary>Gets every replication in order. It cannot go with checkpoints, which hold only statistics.</summary>
    public IReplicationSink? Sink { get; init; }

    /// <summary>
    /// Chooses the number of replications as it goes. Such a run stays on this machine and is not saved: after a restart it
    /// begins again, and stops at the same point.
    /// </summary>
    public PrecisionRun? Precision { get; init; }

    /// <summary>The result has no provenance, which takes hashing that the caller may not need.</summary>
    /// <exception cref="SimulationException">A replication failed. Of several, it is the one with the lowest number.</exception>
    public RunResult Run(IJobContext context)
    {
        if (Precision is not null)
            return Precision.Run(new() { Cancellation = context.Cancellation, Progress = context, Sink = Sink });

        var run = (context.SavesCheckpoints ? Resume(context) : null) ?? new(order, simulation) { Sink = Sink };
        runner.Complete(run, context);
        var result = run.Result() with { SimulateSeconds = context.Spent.TotalSeconds };
        if (context.SavesCheckpoints) context.Finish(run.Save);
        return result;
    }

    private ResumableRun? Resume(IJobContext context) =>
        context.Resume((RunCheckpoint saved) => new ResumableRun(order, simulation, saved));
}
