using PoissonPlatform.Host.Checkpoints;
using PoissonPlatform.Host.Jobs.Scheduling;
using PoissonPlatform.Host.Jobs.Storage;
using PoissonPlatform.Host.Plugins;
using PoissonPlatform.Host.Telemetry;

namespace PoissonPlatform.Host.Jobs;

/// <summary>A stored job, from when it is accepted or found after a restart until its end is on disk.</summary>
internal sealed class DurableJob : Job
{
    private readonly JobQueue queue;
    private readonly JobRecord accepted;
    private readonly TaskCompletionSource ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Lock ending = new();
    private volatile JobRecord? last;
    private PluginLease? lease;
    private CheckpointTimer timer = null!;
    private bool isClosed;

    /// <summary>Takes over the lease. With none, the job's own versions are loaded again when it is opened.</summary>
    public DurableJob(JobQueue queue, JobRecord record, PluginLease? lease) : base(queue.Scheduler)
    {
        (this.queue, accepted, this.lease) = (queue, record, lease);
        (Progress, SpentEarlier) = (record.Progress, TimeSpan.FromSeconds(record.Seconds));
    }

    public string Id => accepted.Id;

    public Task Ended => ended.Task;

    public override bool SavesCheckpoints => true;

    public JobRecord Record => last ?? accepted with
    {
        State = Spent > TimeSpan.Zero ? JobState.Running : JobState.Queued,
        Progress = Progress,
        Seconds = Spent.TotalSeconds,
    };

    public void Cancel() => Halt(JobState.Cancelled, null);

    public override void Fail(string cause) => Halt(JobState.Failed, cause);

    public override T? Resume<TState, T>(Func<TState, T> restore) where T : class
    {
        foreach (var bytes in queue.Store.Checkpoints(Id))
        {
            try
            {
                return restore(Envelope.Open<TState>(bytes));
            }
            catch (InvalidDataException damage)
            {
                queue.Log.CheckpointPassedOver(Id, damage.Message);
            }
        }

        return null;
    }

    public override void Reach<TState>(Func<TState> state, bool isWhole = true)
    {
        Cancellation.ThrowIfCancellationRequested();
        var closes = Scheduler.GiveWay(this, mayClose: isWhole) || Scheduler.IsClosing;
        if (closes || timer.IsDue) timer.Save(() => queue.Store.Save(Record, Envelope.Seal(state())));
        if (isClosed = closes) throw new OperationCanceledException();
    }

    /// <summary>Tries again to store an end for which the disk had no room.</summary>
    public void Settle()
    {
        lock (ending)
        {
            if (last is not null && TryStore(last, null) is null) queue.Forget(this);
        }
    }

    protected override bool Work()
    {
        using var span = Traces.OfJob(accepted);
        (isClosed, timer) = (false, new(TimeSpan.FromSeconds(queue.Settings.CheckpointSeconds)));
        try
        {
            Cancellation.ThrowIfCancellationRequested();
            End(JobState.Done, null, Run());
        }
        catch (OperationCanceledException) when (isClosed || Cancellation.IsCancellationRequested)
        {
            // It has been ended already, or stays in the store to be resumed.
        }
        catch (Exception fault)
        {
            End(JobState.Failed, Explain(fault), null);
        }

        Traces.Describe(span, Record);
        if (last is null) return true;
        lease?.Dispose();
        return false;
    }

    private byte[] Run()
    {
        var kind = queue.Kind(accepted.Kind);
        lease ??= queue.Catalog.Reopen(queue.Store.Pins(Id));
        var request = queue.Store.Request(Id)
            ?? throw new StoreException("The job's request is missing from the store.", isFull: false);
        return kind.Run(RequestJson.Read(request, kind.RequestType), lease, this);
    }

    // Only text is logged or kept, because an exception would keep its plugin in memory.
    private string Explain(Exception fault)
    {
        if (fault is Cluster.ClusterException) return fault.Message;
        if (fault is OutOfMemoryException) return "There is not enough memory for this job.";
        if (fault is SimulationException or DrawException or ModelException or RequestException or RefusalException
            or StoreException)
            return fault.Message;
        queue.Log.Fault(Id, fault.ToString());
        return $"A fault in Poisson or one of its plugins ended the job. {fault.GetType().Name}: {fault.Message}";
    }

    private void Halt(JobState state, string? cause)
    {
        if (End(state, cause, null)) Scheduler.Stop(this);
    }

    // The first end wins. No one hears of it until the store has been tried, so a job that was seen done stays done.
    private bool End(JobState state, string? cause, byte[]? result)
    {
        lock (ending)
        {
            if (last is not null) return false;
            var record = Record with { State = state, Error = cause, Ended = DateTimeOffset.UtcNow };
            var trouble = TryStore(result is null ? record : record = record with { Progress = 1 }, result);
            if (trouble is not null && result is not null)
                trouble = TryStore(record = record with { State = JobState.Failed, Error = trouble }, null);
            last = record;
            if (trouble is null) queue.Forget(this);
        }

        queue.Note(last);
        ended.SetResult();
        return true;
    }

    private string? TryStore(JobRecord record, byte[]? result)
    {
        try
        {
            queue.Store.End(record, result);
            return null;
        }
        catch (StoreException fault)
        {
            return fault.Message;
        }
    }
}
