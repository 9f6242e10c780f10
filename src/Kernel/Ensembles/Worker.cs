using PoissonPlatform.Kernel.Blocks;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Time;

namespace PoissonPlatform.Kernel.Ensembles;

/// <summary>One thread's part of a run: it claims replications, runs them, and tallies them.</summary>
internal sealed class Worker
{
    private readonly Lazy<Block?> block;
    private Batch batch = null!;
    private Tally tally = null!;
    private long next;
    private long claimedEnd;
    private int unreported;
    private double reportedShare;

    public Worker(Plan plan)
    {
        Clock = new Clock(plan) { Pulse = ReportPartOfOne };
        block = new(() => plan.Lanes is { } set ? BlockChoice.For(this, set) : null, LazyThreadSafetyMode.None);
    }

    /// <summary>Whether it runs many replications at once in vector lanes, and not one at a time on the clock.</summary>
    public bool IsVectorised => block.Value is not null;

    public Clock Clock { get; }

    public Batch Batch => batch;

    public void Run(Batch work, Tally into)
    {
        (batch, tally, next, claimedEnd) = (work, into, 0, 0);
        (Clock.Replication.Cancellation, Clock.Replication.Incidents) = (work.Cancellation, into.Incidents);
        block.Value?.Run();
        while (Claim() is { } replication) RunOnClock(replication);
        Clock.FlushCounts();
        Report(0);
    }

    /// <summary>The next replication to run, or null when none is left.</summary>
    public long? Claim()
    {
        if (next == claimedEnd)
        {
            Report(reportedShare);
            batch.Cancellation.ThrowIfCancellationRequested();
            (next, claimedEnd) = batch.Claim();
        }

        return next < batch.End ? next++ : null;
    }

    public void RunOnClock(long replication)
    {
        try
        {
            batch.Cancellation.ThrowIfCancellationRequested();
            Clock.Run(replication);
            Finish(replication, Clock.Recorder.Outputs(), Clock.Recorder.Path);
        }
        catch (SimulationException failure)
        {
            batch.Fail(replication, failure);
        }
        catch (DrawException failure)
        {
            batch.Fail(replication, Clock.Replication.Fail(failure.Message));
        }
    }

    public void Finish(long replication, ReadOnlySpan<double> outputs, ReadOnlySpan<double> path)
    {
        tally.Summary.Add(outputs, path);
        batch.Rows?.Store(replication, outputs, path);
        unreported++;
    }

    /// <summary>Reports the finished replications, and how much of the running ones is done.</summary>
    public void Report(double running)
    {
        if (double.IsNaN(running)) running = 0;
        batch.Worked?.Invoke(unreported + running - reportedShare);
        (unreported, reportedShare) = (0, running);
    }

    // A long replication reports how far its time has come, and gives up if an earlier one has failed.
    private void ReportPartOfOne()
    {
        var replication = Clock.Replication;
        if (replication.Number >= batch.End) throw replication.Fail("an earlier replication has failed");
        var timeline = replication.Plan.Timeline;
        Report((replication.Now - timeline.Start) / (timeline.End - timeline.Start));
    }
}
