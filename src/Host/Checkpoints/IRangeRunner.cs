namespace PoissonPlatform.Host.Checkpoints;

/// <summary>Where the replications of a run are executed: on this machine's threads, or elsewhere.</summary>
internal interface IRangeRunner
{
    /// <summary>
    /// Runs what the tracker lacks, in ranges of its own choice, and calls <see cref="ResumableRun.Reach"/> between them.
    /// Of several replications that fail, it throws the error of the lowest.
    /// </summary>
    void Complete(ResumableRun run, IJobContext context);
}
