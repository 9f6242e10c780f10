using System.Diagnostics;
using PoissonPlatform.Host.Checkpoints;

namespace PoissonPlatform.Host.Jobs.Scheduling;

/// <summary>Work that takes turns under the host's limits. While it is open it has a thread of its own.</summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage(
    "Design", "CA1001", Justification = "A token source with no timer holds nothing to free.")]
internal abstract class Job(Scheduler scheduler) : IJobContext
{
    [ThreadStatic]
    private static long chargedOnThisThread;

    private readonly CancellationTokenSource stop = new();
    private readonly Lock reporting = new();
    private long allocated;

    public CancellationToken Cancellation => stop.Token;

    public TimeSpan Spent => SpentEarlier + Held.Elapsed;

    public virtual bool SavesCheckpoints => false;

    /// <summary>From 0 to 1. It never falls, though work after a checkpoint may be done twice.</summary>
    public double Progress { get; protected set; }

    /// <summary>The bytes that its threads have allocated since it was opened, which bound what it holds.</summary>
    public long Allocated => Volatile.Read(ref allocated);

    /// <summary>Runs while it has a turn.</summary>
    public Stopwatch Held { get; } = new();

    protected TimeSpan SpentEarlier { get; init; }

    protected Scheduler Scheduler => scheduler;

    public void Report(double value)
    {
        Charge();

        // The work's other threads stop at this lock while the first one waits for the next turn.
        lock (reporting)
        {
            if (value > Progress) Progress = Math.Min(value, 1);
            scheduler.GiveWayIfLate(this);
        }
    }

    public void Charge()
    {
        var total = GC.GetAllocatedBytesForCurrentThread();
        Interlocked.Add(ref allocated, total - chargedOnThisThread);
        chargedOnThisThread = total;
    }

    public virtual T? Resume<TState, T>(Func<TState, T> restore) where T : class => null;

    public virtual void Reach<TState>(Func<TState> state, bool isWhole = true) => scheduler.GiveWay(this, mayClose: false);

    /// <summary>Works until it ends or is closed, and gives whether it is to be opened again.</summary>
    public bool Open()
    {
        Volatile.Write(ref allocated, 0);
        return Work();
    }

    /// <summary>Tells the work to stop, without waiting for it.</summary>
    public void Interrupt() => stop.Cancel();

    /// <summary>Ends it as failed at once, even if its code is stuck.</summary>
    public abstract void Fail(string cause);

    /// <inheritdoc cref="Open"/>
    protected abstract bool Work();
}
