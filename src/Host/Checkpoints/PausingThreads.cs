using System.Runtime.ExceptionServices;
using PoissonPlatform.Host.Plugins;
using PoissonPlatform.Kernel;

namespace PoissonPlatform.Host.Checkpoints;

/// <summary>Runs a pausable range on each thread. All pause together, also in mid-replication.</summary>
internal sealed class PausingThreads
{
    private readonly Lock gate = new();
    private readonly Stack<PausableRange> spare = [];
    private readonly HashSet<PausableRange> running = [];
    private readonly List<ReplicationRange> begun;
    private readonly ResumableRun run;
    private readonly IJobContext context;
    private readonly RangeSizes sizes;
    private readonly int threads;
    private (long First, Exception Fault)? failure;

    public PausingThreads(ResumableRun run, IJobContext context)
    {
        (this.run, this.context, begun) = (run, context, [.. run.Paused.Select(Extent)]);
        threads = run.Simulation.Settings.Threads ?? Environment.ProcessorCount;
        sizes = new(run.Simulation.Execution.Lanes, threads, Unassigned);
    }

    // Ranges below a failed one must still finish, since the error to report is that of the lowest replication.
    private long WantedBelow => failure?.First ?? long.MaxValue;

    private long Unassigned => run.Ranges.Left - begun.Sum(range => range.Count);

    public void Complete(int millisecondsBetweenPauses)
    {
        while (run.Ranges.Left > 0)
        {
            RunUntil(Environment.TickCount64 + millisecondsBetweenPauses);
            if (failure is not { } failed) run.Reach(context);
            else if (run.Ranges.Next(1)?.First < failed.First) context.Report(run.Progress);
            else ExceptionDispatchInfo.Throw(failed.Fault);
        }
    }

    private static ReplicationRange Extent(PausableRange range) => new(range.First, range.First + range.Count);

    private void RunUntil(long deadline)
    {
        running.Clear();
        var others = Enumerable.Range(1, (int)Math.Min(threads, run.Ranges.Left) - 1)
            .Select(_ => new Thread(() => Work(deadline), ModelSource.StackBytes) { IsBackground = true }).ToList();
        others.ForEach(thread => thread.Start());
        Work(deadline);
        others.ForEach(thread => thread.Join());
    }

    private void Work(long deadline)
    {
        bool ShouldPause() => Environment.TickCount64 >= deadline;
        PausableRange? range = null;
        try
        {
            while ((range = TakePaused() ?? BeginNext()) is not null)
            {
                var tally = range.Advance(ShouldPause, context.Cancellation);
                context.Charge();
                if (tally is null) return;
                Count(range, tally);
                if (ShouldPause()) return;
            }
        }
        catch (Exception fault)
        {
            var first = fault is SimulationException && range is not null ? range.First : -1;
            lock (gate)
            {
                if (first < WantedBelow) failure = (first, fault);
            }
        }
    }

    private PausableRange? TakePaused()
    {
        lock (gate)
        {
            var range = run.Paused.Where(one => one.First < WantedBelow && !running.Contains(one)).MinBy(one => one.First);
            if (range is not null) running.Add(range);
            return range;
        }
    }

    private PausableRange? BeginNext()
    {
        ReplicationRange extent;
        PausableRange? range;
        lock (gate)
        {
            var size = sizes.Next(run.Ranges.Finished, Unassigned);
            if (run.Ranges.Next(size, begun) is not { } next || next.First >= WantedBelow) return null;
            begun.Add(extent = next);
            spare.TryPop(out range);
        }

        // Making one compiles the model, which the other threads need not wait for.
        range ??= new PausableRange(run.Simulation);
        range.Begin(extent.First, extent.Count);
        lock (gate)
        {
            run.Paused.Add(range);
            running.Add(range);
        }

        return range;
    }

    private void Count(PausableRange range, Tally tally)
    {
        lock (gate)
        {
            run.Ranges.Add(Extent(range), tally);
            begun.Remove(Extent(range));
            run.Paused.Remove(range);
            running.Remove(range);
            spare.Push(range);
        }
    }
}
