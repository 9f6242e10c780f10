using System.Collections.Concurrent;
using System.Security.Cryptography;
using PoissonPlatform.Host.Jobs.Scheduling;
using PoissonPlatform.Host.Jobs.Storage;
using PoissonPlatform.Host.Plugins;
using PoissonPlatform.Host.Serving;
using PoissonPlatform.Host.Telemetry;

namespace PoissonPlatform.Host.Jobs;

/// <summary>Accepts jobs, resumes them after a restart, and knows where each stands.</summary>
internal sealed class JobQueue(
    JobStore store, Scheduler scheduler, PluginCatalog catalog, IEnumerable<JobKind> kinds,
    ServeSettings settings, HostMetrics metrics, ILogger<JobQueue> log) : IHostedService
{
    private static readonly TimeSpan TimeToCheckpoint = TimeSpan.FromSeconds(2);
    private readonly ConcurrentDictionary<string, DurableJob> live = [];
    private int places;

    public JobStore Store => store;

    public Scheduler Scheduler => scheduler;

    public PluginCatalog Catalog => catalog;

    public ServeSettings Settings => settings;

    public ILogger Log => log;

    /// <summary>The jobs whose end is not in the store.</summary>
    public ICollection<DurableJob> Live => live.Values;

    public JobKind Kind(string name) => kinds.FirstOrDefault(kind => kind.Name == name)
        ?? throw new RequestException(StatusCodes.Status409Conflict, $"This host has no jobs of the kind '{name}'.");

    /// <summary>Checks a request and stores it as a job. The plugins in service now are the job's for good.</summary>
    public JobRecord Accept(JobKind kind, object request)
    {
        var lease = catalog.Lease();
        try
        {
            if (Interlocked.Increment(ref places) > settings.QueuedJobs)
                throw new RequestException(
                    429, $"The queue is full: {settings.QueuedJobs} jobs are unfinished (the host's setting QueuedJobs).");
            var (settled, model) = kind.Accept(request, lease);
            var now = DateTimeOffset.FromUnixTimeMilliseconds(DateTimeOffset.UtcNow.ToUnixTimeMilliseconds());
            var record = new JobRecord(RandomNumberGenerator.GetHexString(32, lowercase: true), kind.Name, model, now);
            store.Add(record, RequestJson.Write(settled), lease.Pins);
            log.Accepted(record.Id, record.Kind, record.Model);
            Enqueue(new(this, record, lease));
            return record;
        }
        catch
        {
            Interlocked.Decrement(ref places);
            lease.Dispose();
            throw;
        }
    }

    public JobRecord? Find(string id) => live.TryGetValue(id, out var job) ? job.Record : store.Find(id);

    /// <summary>Completes when the job has ended, or at once if there is none to wait for.</summary>
    public Task Ended(string id) => live.TryGetValue(id, out var job) ? job.Ended : Task.CompletedTask;

    /// <summary>Jobs with their numbers, the newest first.</summary>
    public IEnumerable<(long Number, JobRecord Job)> List(long below, JobState? state)
    {
        const int AtOnce = 200;
        while (store.Page(below, AtOnce, state == JobState.Running ? JobState.Queued : state) is [.., var oldest] page)
        {
            foreach (var (number, stored) in page)
            {
                var job = live.TryGetValue(stored.Id, out var known) ? known.Record : stored;
                if (state is null || job.State == state) yield return (number, job);
            }

            below = oldest.Number;
        }
    }

    public void Cancel(string id) => live.GetValueOrDefault(id)?.Cancel();

    public bool Delete(string id)
    {
        Cancel(id);
        var wasThere = store.Delete(id);
        if (live.TryGetValue(id, out var job)) Forget(job);
        return wasThere;
    }

    public void Forget(DurableJob job)
    {
        if (live.TryRemove(job.Id, out _)) Interlocked.Decrement(ref places);
    }

    public void Note(JobRecord ended)
    {
        metrics.Ended(ended);
        log.Ended(ended.State == JobState.Failed ? LogLevel.Warning : LogLevel.Information, ended.Id, ended.State, ended.Seconds,
            ended.Error ?? "");
    }

    public Task StartAsync(CancellationToken cancellationToken)
    {
        metrics.Observe(this);
        var unfinished = store.Unfinished();
        Interlocked.Add(ref places, unfinished.Count);
        if (unfinished.Count > 0) log.Resuming(unfinished.Count);
        foreach (var record in unfinished) Enqueue(new(this, record, null));
        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) =>
        Task.Run(() => scheduler.Close(TimeToCheckpoint), CancellationToken.None);

    private void Enqueue(DurableJob job)
    {
        live[job.Id] = job;
        scheduler.Add(job);
    }
}
