using PoissonPlatform.Kernel;

namespace PoissonPlatform.Host.Checkpoints;

/// <summary>Runs replications on this machine's threads.</summary>
internal sealed class LocalRunner : IRangeRunner
{
    /// <summary>How often all threads pause, so that the run can be saved or give way to another.</summary>
    public int MillisecondsBetweenPauses { get; init; } = 200;

    public void Complete(ResumableRun run, IJobContext context)
    {
        if (context.SavesCheckpoints)
        {
            new PausingThreads(run, context).Complete(MillisecondsBetweenPauses);
            return;
        }

        // With nothing to save there is no need to pause, and the simulation's own compiled model serves.
        var control = new RunControl { Cancellation = context.Cancellation, Progress = context, Sink = run.Sink };
        run.Ranges.Add(new(0, run.Ranges.Replications), run.Simulation.RunRange(0, run.Ranges.Replications, control));
    }
}
