using PoissonPlatform.Kernel;

namespace PoissonPlatform.Host.Checkpoints;

/// <summary>
/// Runs ranges on this machine. Vector lanes are much the faster but can be saved only between ranges, so they are used where
/// there are replications enough to fill them, and a range ends in good time. The rest go to <see cref="ClockRanges"/>.
/// </summary>
internal sealed class LocalRanges : IRangeRunner
{
    private const int FewestPerThread = 4, LeastRangePerThread = 64, FastestGrowth = 16;
    private const double ShortestSeconds = 0.2, LongestSeconds = 5, PatienceSeconds = 120;

    public void Complete(ResumableRun run, IJobContext context)
    {
        var threads = run.Simulation.Settings.Threads ?? Environment.ProcessorCount;
        if (run.Paused.Count == 0 && run.Ledger.Left >= FewestPerThread * threads && run.Simulation.IsVectorised)
            RunInLanes(run, LeastRangePerThread * threads, context);
        if (run.Ledger.Left > 0) new ClockRanges(run, threads, context).Complete();
    }

    // The lanes drain at the end of each range, so ranges lengthen with the work done: a crash then loses a small share of it.
    private static void RunInLanes(ResumableRun run, long least, IJobContext context)
    {
        var opened = context.Spent;
        for (var size = least; run.Ledger.Next(size) is { } range;)
        {
            var began = context.Spent;
            if (Attempt(run, range, context) is not { } tally) return;
            run.Ledger.Add(range, tally);
            var wanted = Math.Clamp((context.Spent - opened).TotalSeconds / 8, ShortestSeconds, LongestSeconds);
            size = Math.Max(least, (long)(range.Count * Math.Min(FastestGrowth, wanted / (context.Spent - began).TotalSeconds)));
            run.Reach(context);
        }
    }

    private static Tally? Attempt(ResumableRun run, Stretch range, IJobContext context)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(context.Cancellation);
        var (began, before) = (context.Spent, run.Progress);
        var progress = new Listener(share =>
        {
            // Where time has no end, no share is known until a replication stops.
            var seconds = (context.Spent - began).TotalSeconds;
            if (seconds > (share > 0 ? Math.Max(LongestSeconds, share * PatienceSeconds) : PatienceSeconds)) patience.Cancel();
            context.Report(before + share * range.Count / run.Ledger.Replications);
        });
        try
        {
            return run.Simulation.RunRange(
                range.First, range.Count, new() { Cancellation = patience.Token, Progress = progress });
        }
        catch (OperationCanceledException)
            when (!context.Cancellation.IsCancellationRequested && patience.IsCancellationRequested)
        {
            return null;
        }
    }

    // Unlike Progress<T> it runs on the reporting thread, which is how a job is held while others have their turn.
    private sealed class Listener(Action<double> hear) : IProgress<double>
    {
        public void Report(double value) => hear(value);
    }
}
