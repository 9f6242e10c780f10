using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Time;

namespace PoissonPlatform.Kernel.Mechanisms.Stages;

/// <summary>A stage of whole members, who are given their exit times as they arrive.</summary>
internal sealed class MemberStage : HeldStage
{
    private readonly Delay delay;

    public MemberStage(Seat seat, Realised realised) : base(seat)
    {
        Admissions = new Admissions(Replication, this, realised);
        delay = Admissions.Create(1)[0];
        Stays = Replication.Streams.Open(Site.Of(seat.Stage, "stays").Key);
        Withdrawals = Replication.Streams.Open(Site.Of(seat.Stage, "withdrawals").Key);
    }

    public Admissions Admissions { get; }

    /// <summary>The stream of the stays.</summary>
    public int Stays { get; }

    /// <summary>The stream that chooses who is drawn out.</summary>
    public int Withdrawals { get; }

    public override void Start()
    {
        delay.Clear();
        Admissions.Admit(delay, Content, Replication.Streams[Stays]);
        Book(Admissions.NextExit(delay));
    }

    public override void Fire()
    {
        var leaving = Admissions.Release(delay);
        Book(Admissions.NextExit(delay));
        HandOn(leaving);
    }

    public override void Enter(double amount, double priority)
    {
        Admissions.Admit(delay, amount, Replication.Streams[Stays]);
        Content += amount;
        Book(Admissions.NextExit(delay));
    }

    public override void Leave(double amount)
    {
        delay.Withdraw(amount, Replication.Streams[Withdrawals]);
        Content -= amount;
        Book(Admissions.NextExit(delay));
    }

    public void Branch() => delay.Branch();

    public override void SaveOrRestore(Snapshot snapshot) => Admissions.SaveOrRestore(delay, snapshot);
}
