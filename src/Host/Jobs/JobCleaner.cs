using PoissonPlatform.Host.Telemetry;

namespace PoissonPlatform.Host.Jobs;

/// <summary>
/// Expires old jobs and the plugin versions that only they needed, and stores the ends that a full disk kept out.
/// </summary>
internal sealed class JobCleaner(JobQueue queue) : BackgroundService
{
    private const double LongestKeepDays = 36_500;
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var keep = TimeSpan.FromDays(Math.Min(queue.Settings.KeepDays, LongestKeepDays));
        var ticksPerSweep = (long)Math.Clamp(keep / Interval / 10, 1, 600);
        using var timer = new PeriodicTimer(Interval);
        for (long tick = 0; await timer.WaitForNextTickAsync(stoppingToken); tick++)
        {
            foreach (var job in queue.Live.Where(job => job.Ended.IsCompleted)) job.Settle();
            if (tick % ticksPerSweep == 0) Sweep(keep);
        }
    }

    private void Sweep(TimeSpan keep)
    {
        try
        {
            if (queue.Store.Expire(DateTimeOffset.UtcNow - keep) is > 0 and var expired) queue.Log.Expired(expired);
            queue.Catalog.Prune(WantedPins());
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            queue.Log.SweepFailed(fault.Message);
        }
    }

    // Read lazily, after the catalog has noted what is loaded: a job that lets its plugins go in between is in the store by then.
    private IEnumerable<Plugins.Pin> WantedPins()
    {
        foreach (var pin in queue.Store.AllPins()) yield return pin;
    }
}
