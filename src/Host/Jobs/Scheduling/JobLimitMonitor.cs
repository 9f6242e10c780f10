using PoissonPlatform.Host.Serving;

namespace PoissonPlatform.Host.Jobs.Scheduling;

/// <summary>Fails the jobs that pass their limit of time or memory.</summary>
internal sealed class JobLimitMonitor(Scheduler scheduler, ServeSettings settings) : BackgroundService
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(100);
    private readonly long limit = ServeSettings.Bytes(settings.JobMegabytes);
    private long idleHeap = GC.GetTotalMemory(forceFullCollection: false);
    private long heapAtCollection;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Interval);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            var jobs = scheduler.Opened;
            foreach (var job in jobs.Where(job => job.Spent.TotalSeconds > settings.JobSeconds))
                job.Fail($"The job passed the limit on time, {settings.JobSeconds} seconds (the host's setting JobSeconds).");
            CheckMemory(jobs);
            scheduler.Dispatch();
        }
    }

    // Jobs share one heap, and the runtime cannot say who holds what. But a job holds no more than it has allocated, so what is
    // alive beyond the others' allowances must be the suspect's.
    private void CheckMemory(Job[] jobs)
    {
        var heap = GC.GetTotalMemory(forceFullCollection: false);
        if (jobs.Length == 0) (idleHeap, heapAtCollection) = (GC.GetGCMemoryInfo(GCKind.FullBlocking).PromotedBytes, 0);
        if (jobs.MaxBy(job => job.Allocated) is not { } suspect || suspect.Allocated <= limit
            || suspect.Cancellation.IsCancellationRequested) return;
        var allowed = Math.Min(idleHeap, limit) + jobs.Sum(job => Math.Min(job.Allocated, limit));
        if (heap <= Math.Max(allowed, heapAtCollection + limit / 8)) return;

        GC.Collect();
        heapAtCollection = GC.GetTotalMemory(forceFullCollection: false);
        if (heapAtCollection <= allowed) return;
        heapAtCollection = 0;
        suspect.Fail($"The job passed the limit on memory, {settings.JobMegabytes} MB (the host's setting JobMegabytes).");
    }
}
