using PoissonPlatform.Kernel.Persistence;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Mechanisms.Stages;

/// <summary>A stage whose members are kept apart from its count.</summary>
internal abstract class HeldStage : IHolder
{
    private readonly StageEntry entry;

    protected HeldStage(StageEntry entry)
    {
        (this.entry, Replication) = (entry, entry.Replication);
        Self = Replication.Compartment(entry.Stage.Name);
        Self.Holder = this;
        Target = entry.Stage.Target is { } name ? Replication.Compartment(name) : null;
    }

    public virtual bool HasEntities => false;

    public Compartment Self { get; }

    public Compartment? Target { get; }

    public bool FeedsStage => Target?.Holder is HeldStage;

    protected ReplicationState Replication { get; }

    protected double Content
    {
        get => Self.Content;
        set => Replication.Write(Self.Slot, value);
    }

    /// <summary>Begins a replication, in which the start members begin their stay.</summary>
    public abstract void Start();

    /// <summary>Does what is due now, and books its next time.</summary>
    public abstract void Fire();

    public abstract void Enter(double amount, double priority);

    public abstract void Leave(double amount);

    public abstract void SaveOrRestore(Snapshot snapshot);

    public SimulationException Fail(string predicate) => Replication.Fail($"{Self.Site} {predicate}", entry.Stage.Place);

    protected void Book(double due) => entry.Schedule.Book(entry.Number, due);

    /// <summary>Sends members whose stay is over to the target.</summary>
    protected void HandOn(double amount)
    {
        Content -= amount;
        Target?.Enter(amount);
    }
}
