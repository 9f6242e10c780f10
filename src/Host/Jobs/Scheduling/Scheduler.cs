using System.Diagnostics;
using PoissonPlatform.Host.Plugins;
using PoissonPlatform.Host.Serving;

namespace PoissonPlatform.Host.Jobs.Scheduling;

/// <summary>
/// Gives jobs turns of a fifth of a second. Those that have had none go first, so a short job does not wait behind long ones,
/// and the others take turns in a ring, which is never passed over for long.
/// </summary>
internal sealed class Scheduler(ServeSettings settings)
{
    private static readonly TimeSpan Turn = TimeSpan.FromMilliseconds(200);

    // Between two checkpoints a job can only be held in memory, so it gets longer to come to one.
    private static readonly TimeSpan Late = 2 * Turn;

    // A job that reports nothing cannot be held. It runs on, but no longer keeps others from starting.
    private static readonly TimeSpan Deaf = 5 * Turn;

    private readonly object gate = new();
    private readonly LinkedList<Job> fresh = [];
    private readonly LinkedList<Job> ring = [];
    private readonly HashSet<Job> open = [];
    private readonly Dictionary<Job, long> turns = [];
    private long ringServed = Stopwatch.GetTimestamp();
    private volatile bool isClosing;

    public bool IsClosing => isClosing;

    /// <summary>The jobs that are in memory: those with a turn, and those held between turns.</summary>
    public Job[] Opened
    {
        get
        {
            lock (gate) return [.. open];
        }
    }

    public void Add(Job job)
    {
        lock (gate)
        {
            (job.Spent == TimeSpan.Zero ? fresh : ring).AddLast(job);
            Dispatch();
        }
    }

    /// <summary>Interrupts a job. One that was waiting gets a turn at once, in which to let go of what it holds.</summary>
    public void Stop(Job job)
    {
        job.Interrupt();
        lock (gate)
        {
            if (!isClosing && (fresh.Remove(job) || ring.Remove(job))) Grant(job);
        }
    }

    /// <summary>
    /// Blocks while others have their turn, if this job's is over. It gives true if the job should close instead.
    /// </summary>
    public bool GiveWay(Job job, bool mayClose) => GiveWay(job, mayClose, Turn);

    public void GiveWayIfLate(Job job) => GiveWay(job, mayClose: false, Late);

    /// <summary>Starts whichever jobs are due. Time alone can make one due, so it is also called now and then.</summary>
    public void Dispatch()
    {
        lock (gate)
        {
            while (!isClosing && HasRoom() && Next() is { } job) Grant(job);
        }
    }

    /// <summary>
    /// Opens no more jobs, and lets the open ones run to their next checkpoint. It interrupts those that take too long.
    /// </summary>
    public void Close(TimeSpan patience)
    {
        lock (gate)
        {
            isClosing = true;
            foreach (var job in open.Where(job => !turns.ContainsKey(job)).ToList()) Grant(job);
        }

        if (SpinWait.SpinUntil(() => Opened.Length == 0, patience)) return;
        foreach (var job in Opened) job.Interrupt();
        SpinWait.SpinUntil(() => Opened.Length == 0, patience);
    }

    private bool GiveWay(Job job, bool mayClose, TimeSpan after)
    {
        lock (gate)
        {
            if (isClosing || job.Cancellation.IsCancellationRequested || fresh.Count + ring.Count == 0) return false;
            if (!turns.TryGetValue(job, out var began) || Stopwatch.GetElapsedTime(began) < after) return false;
            if (mayClose && open.Count - turns.Count >= settings.WaitingInMemory) return true;
            EndTurn(job, comesBack: true);
            while (!turns.ContainsKey(job)) Monitor.Wait(gate);
            return false;
        }
    }

    private bool HasRoom() => turns.Values.Count(began => Stopwatch.GetElapsedTime(began) < Deaf) < settings.RunningJobs;

    private Job? Next()
    {
        var fromRing = ring.Count > 0 && (fresh.Count == 0 || Stopwatch.GetElapsedTime(ringServed) > Deaf);
        if (fromRing || ring.Count == 0) ringServed = Stopwatch.GetTimestamp();
        var line = fromRing ? ring : fresh;
        var job = line.First?.Value;
        if (job is not null) line.RemoveFirst();
        return job;
    }

    private void Grant(Job job)
    {
        turns[job] = Stopwatch.GetTimestamp();
        job.Held.Start();

        // A new thread has no thread statics or ambient context in which an old plugin could linger.
        if (open.Add(job))
            new Thread(() => Attend(job), ModelSource.StackBytes) { IsBackground = true, Name = "Poisson job" }.UnsafeStart();
        else Monitor.PulseAll(gate);
    }

    private void Attend(Job job)
    {
        var comesBack = job.Open();
        lock (gate)
        {
            open.Remove(job);
            EndTurn(job, comesBack);
        }
    }

    private void EndTurn(Job job, bool comesBack)
    {
        turns.Remove(job);
        job.Held.Stop();
        if (comesBack) ring.AddLast(job);
        Dispatch();
    }
}
