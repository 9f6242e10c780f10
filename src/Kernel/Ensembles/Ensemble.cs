using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.ExceptionServices;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Replications;
using PoissonPlatform.Kernel.Statistics;

namespace PoissonPlatform.Kernel.Ensembles;

/// <summary>Runs ranges of a plan's replications on threads. Several ranges may be running at once.</summary>
internal sealed class Ensemble(Plan plan, RunShape shape, Worker first, Func<Worker> newWorker)
{
    private static readonly TimeSpan BetweenReports = TimeSpan.FromMilliseconds(50);
    private readonly ConcurrentStack<Worker> idle = new([first]);

    public Tally NewTally() => new(new Summary(shape, plan.Settings.Bands), new Incidents());

    public Tally Run(long start, long count, RunControl control)
    {
        if (count == 0) return NewTally();
        var threads = (int)Math.Min(plan.Settings.Threads ?? Environment.ProcessorCount, count);
        var tallies = new Tally[threads];
        var rows = control.Sink is null ? null : new RowBuffer(shape, count, threads);
        var worked = control.Progress is null ? null : Reporter(control.Progress, count);

        for (long done = 0, size; done < count; done += size)
        {
            size = Math.Min(count - done, rows?.Capacity ?? count);
            Share(new Batch(start + done, size, threads) { Rows = rows, Worked = worked }, tallies, control.Cancellation);
            rows?.Deliver(start + done, size, control.Sink!);
        }

        foreach (var other in tallies.Skip(1)) tallies[0].Merge(other);
        KernelMetrics.Instruments?.CountRange(tallies[0].Count, tallies[0].Incidents.Total);
        control.Progress?.Report(1);
        return tallies[0];
    }

    private static Action<double> Reporter(IProgress<double> progress, long count)
    {
        var (gate, done, reported) = (new Lock(), 0.0, Stopwatch.GetTimestamp());
        return more =>
        {
            lock (gate)
            {
                done += more;
                if (Stopwatch.GetElapsedTime(reported) < BetweenReports) return;
                reported = Stopwatch.GetTimestamp();
                progress.Report(Math.Clamp(done / count, 0, 1));
            }
        };
    }

    private void Share(Batch batch, Tally[] tallies, CancellationToken cancellation)
    {
        var others = Enumerable.Range(1, tallies.Length - 1)
            .Select(i =>
                new Thread(() => Work(batch, ref tallies[i], cancellation)) { IsBackground = true, Name = "Poisson worker" })
            .ToArray();
        foreach (var thread in others) thread.Start();
        Work(batch, ref tallies[0], cancellation);
        foreach (var thread in others) thread.Join();
        if (batch.Failure is { } failure) ExceptionDispatchInfo.Throw(failure);
    }

    private void Work(Batch batch, ref Tally tally, CancellationToken cancellation)
    {
        try
        {
            var worker = idle.TryPop(out var ready) ? ready : newWorker();

            // Each thread makes its own tally, so that no two write to one cache line.
            worker.Begin(batch, tally ??= NewTally());
            worker.Run(cancellation);
            if (batch.Failure is null) idle.Push(worker);
        }
        catch (Exception failure)
        {
            // Cancellation, or a fault in a plugin: it stops every thread, and is thrown again on the caller's.
            batch.Fail(-1, failure);
        }
    }
}
