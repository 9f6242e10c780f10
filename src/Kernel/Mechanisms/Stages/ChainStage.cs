using PoissonPlatform.Kernel.Persistence;
using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Kernel.Mechanisms.Stages;

/// <summary>
/// The total of a chain from which members are drawn in groups. Flows and moves change the total, and the compartments follow
/// in the same instant, once the passages that fired with them have moved their own members.
/// </summary>
internal sealed class ChainStage : HeldStage
{
    private readonly int[] slots;
    private readonly double[] groups;
    private readonly double[] drawn;
    private readonly int withdrawals;
    private double arrived;

    public ChainStage(StageEntry entry) : base(entry)
    {
        var scope = Replication.Plan.Scope;
        slots = [.. Enumerable.Range(0, int.MaxValue).Select(i => LoweredChain.Name(entry.Stage.Name, i))
            .TakeWhile(name => scope.Find(name) is not null).Select(scope.Slot)];
        (groups, drawn) = (new double[slots.Length], new double[slots.Length]);
        withdrawals = Replication.Streams.Open(Site.Of(entry.Stage, "withdrawals").Key);
    }

    public override void Start()
    {
        arrived = 0;
        Book(double.PositiveInfinity);
    }

    public override void Fire()
    {
        double inside = 0;
        for (var i = 0; i < slots.Length; i++) inside += groups[i] = Replication.Values[slots[i]];
        var staying = Math.Max(Content - arrived, 0);
        if (inside > staying) Urn.Draw(groups, inside - staying, drawn, Replication.Streams[withdrawals]);
        groups[0] += Content - staying;
        for (var i = 0; i < slots.Length; i++)
        {
            if (groups[i] != Replication.Values[slots[i]]) Replication.Write(slots[i], groups[i]);
        }

        Start();
    }

    public override void Enter(double amount, double priority)
    {
        arrived += amount;
        Content += amount;
        Book(Replication.Now);
    }

    public override void Leave(double amount)
    {
        Content -= amount;
        Book(Replication.Now);
    }

    public override void SaveOrRestore(Snapshot snapshot) => arrived = snapshot.SaveOrRestore(arrived);
}
