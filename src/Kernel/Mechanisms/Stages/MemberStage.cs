using PoissonPlatform.Kernel.Persistence;
using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Kernel.Mechanisms.Stages;

/// <summary>A stage of whole members, who are given their exit times as they arrive.</summary>
internal sealed class MemberStage : HeldStage
{
    private readonly Admissions admissions;
    private readonly Delay delay;

    // The stream of the stays, and the one that chooses who is drawn out.
    private readonly int stays, withdrawals;

    public MemberStage(StageEntry entry, Realised realised) : base(entry)
    {
        HasEntities = realised.Form is not Timetable { NeedsStep: true };
        admissions = new Admissions(Replication, this, realised);
        delay = admissions.Create(1)[0];
        stays = Replication.Streams.Open(Site.Of(entry.Stage, "stays").Key);
        withdrawals = Replication.Streams.Open(Site.Of(entry.Stage, "withdrawals").Key);
    }

    public override bool HasEntities { get; }

    public override void Start()
    {
        delay.Clear();
        admissions.Admit(delay, Content, Replication.Streams[stays]);
        Book(admissions.NextExit(delay));
    }

    public override void Fire()
    {
        var leaving = admissions.Release(delay);
        Book(admissions.NextExit(delay));
        HandOn(leaving);
    }

    public override void Enter(double amount, double priority)
    {
        admissions.Admit(delay, amount, Replication.Streams[stays]);
        Content += amount;
        Book(admissions.NextExit(delay));
    }

    public override void Leave(double amount)
    {
        delay.Withdraw(amount, Replication.Streams[withdrawals]);
        Content -= amount;
        Book(admissions.NextExit(delay));
    }

    public void Branch() => delay.Branch();

    public override void SaveOrRestore(Snapshot snapshot) => Admissions.SaveOrRestore(delay, snapshot);
}
