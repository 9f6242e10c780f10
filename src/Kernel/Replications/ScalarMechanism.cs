using PoissonPlatform.Kernel.Persistence;

namespace PoissonPlatform.Kernel.Replications;

/// <summary>
/// One way in which a single replication jumps, run by its <see cref="Calendar"/>. It plans its work in its constructor,
/// throwing <see cref="ModelException"/>, and is then reused for many replications. Such mechanisms meet only in the
/// <see cref="ReplicationState"/>.
/// </summary>
internal abstract class ScalarMechanism : IWatcher
{
    /// <summary>When it next acts. It may change this at any moment, to now or later.</summary>
    public double Due { get; protected set; } = double.PositiveInfinity;

    /// <summary>Set to have <see cref="Resume"/> called before time moves on.</summary>
    public bool IsStale { get; protected set; }

    /// <summary>How often it has fired since the clock last handed its counts to the instruments.</summary>
    public long Firings { get; set; }

    /// <summary>Its name in telemetry, which is that of its folder.</summary>
    public string Name => field ??= GetType().Namespace!.Split('.')[^1].ToLowerInvariant();

    /// <summary>The random numbers that its flows draw for one firing.</summary>
    public virtual int DrawsPerFiring => 0;

    /// <summary>Whether it will change nothing more unless something else changes first.</summary>
    public virtual bool IsIdle => double.IsPositiveInfinity(Due);

    /// <summary>
    /// Whether <see cref="SaveOrRestore"/> can save it. If not, a replication that is cut short must begin again.
    /// </summary>
    public virtual bool CanSave => true;

    /// <summary>
    /// Whether it restarts the motion all the time, so that its own <see cref="IsIdle"/> must speak for the levels too.
    /// </summary>
    public virtual bool WatchesLevels => false;

    /// <summary>Begins a replication. The start values are in place and the streams are seeded. It moves nothing yet.</summary>
    public abstract void Start();

    /// <summary>Does what is due now, and sets <see cref="Due"/> anew.</summary>
    public abstract void Fire();

    /// <summary>
    /// Called at once when a slot that it watches changes. It only takes note, because more changes may follow.
    /// </summary>
    public virtual void Notice(int item) => IsStale = true;

    /// <summary>Called when an instant is over and the replication goes on. It may refresh rates and <see cref="Due"/>.</summary>
    public virtual void Resume() => IsStale = false;

    /// <summary>
    /// Called on a copy of a replication that has been given new streams. It drops what it has drawn for the future alone,
    /// and its waits with no memory, so that the copies part at once.
    /// </summary>
    public virtual void Branch()
    {
    }

    /// <summary>Saves or restores all that it holds outside the replication's values and streams.</summary>
    public virtual void SaveOrRestore(Snapshot snapshot)
    {
        Due = snapshot.SaveOrRestore(Due);
        IsStale = snapshot.SaveOrRestore(IsStale);
    }
}

/// <summary>Hears of changes to the slots that it has asked the replication to watch.</summary>
internal interface IWatcher
{
    /// <param name="item">The number that it gave when it asked.</param>
    void Notice(int item);
}
