using System.Runtime.ExceptionServices;
using PoissonPlatform.Host.Plugins;
using PoissonPlatform.Kernel;

namespace PoissonPlatform.Host.Checkpoints;

/// <summary>Runs a pausable range on each thread. All pause together a few times a second, also in mid-replication.</summary>
internal sealed class ClockRanges(ResumableRun run, int threads, IJobContext context)
{
    private const int SpellMilliseconds = 200;
    private readonly Lock gate = new();
    private readonly Stack<PausableRange> spare = [];
    private readonly HashSet<PausableRange> attended = [];
    private (long First, Exception Fault)? failure;
    private long size = 1;

    // Ranges below a failed one must still finish, since the error to report is that of the lowest replication.
    private long WantedBelow => failure?.First ?? long.MaxValue;

    public void Complete()
    {
        while (run.Ledger.Left > 0)
        {
            Spell(Environment.TickCount64 + SpellMilliseconds);
            if (failure is not { } failed) run.Reach(context);
            else if (run.Paused.Exists(range => range.First < failed.First)) context.Report(run.Progress);
            else ExceptionDispatchInfo.Throw(failed.Fault);
        }
    }

    private static Stretch Extent(PausableRange range) => new(range.First, range.First + range.Count);

    private void Spell(long deadline)
    {
        attended.Clear();
        var others = Enumerable.Range(1, (int)Math.Min(threads, run.Ledger.Left) - 1)
            .Select(_ => new Thread(() => Work(deadline), ModelSource.StackBytes) { IsBackground = true }).ToList();
        others.ForEach(thread => thread.Start());
        Work(deadline);
        others.ForEach(thread => thread.Join());
    }

    private void Work(long deadline)
    {
        bool IsOver() => Environment.TickCount64 >= deadline;
        PausableRange? range = null;
        try
        {
            while ((range = Take()) is not null)
            {
                var (began, isNew) = (Environment.TickCount64, range.Done == 0);
                var tally = range.Advance(IsOver, context.Cancellation);
                context.Charge();
                if (tally is null) return;
                Settle(range, tally, isQuick: isNew && Environment.TickCount64 - began < SpellMilliseconds / 4);
                if (IsOver()) return;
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

    private PausableRange? Take()
    {
        lock (gate)
        {
            var range = run.Paused.Where(one => one.First < WantedBelow && !attended.Contains(one)).MinBy(one => one.First)
                ?? Open();
            if (range is not null) attended.Add(range);
            return range;
        }
    }

    private PausableRange? Open()
    {
        var most = Math.Clamp(run.Ledger.Left / (4 * threads), 1, size);
        if (run.Ledger.Next(most, run.Paused.Select(Extent)) is not { } next || next.First >= WantedBelow) return null;
        var range = spare.TryPop(out var idle) ? idle : new PausableRange(run.Simulation);
        range.Begin(next.First, next.Count);
        run.Paused.Add(range);
        return range;
    }

    // A range costs a tally and a merge, so it should hold some milliseconds of work, but no more than threads can share evenly.
    private void Settle(PausableRange range, Tally tally, bool isQuick)
    {
        lock (gate)
        {
            run.Ledger.Add(Extent(range), tally);
            run.Paused.Remove(range);
            attended.Remove(range);
            spare.Push(range);
            size = isQuick ? range.Count * 2 : Math.Max(1, range.Count / 2);
        }
    }
}
