using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Time;

namespace PoissonPlatform.Kernel.Mechanisms.Stages;

/// <summary>A stage of whole members, who are given their exit times as they arrive.</summary>
internal sealed class MemberStage : HeldStage
{
    private readonly Admissions admissions;
    private readonly Delay delay;
    private readonly int stays;
    private readonly int withdrawals;

    public MemberStage(Seat seat, Realised realised) : base(seat)
    {
        admissions = new Admissions(Situation, this, realised);
        delay = admissions.Create(1)[0];
        stays = Situation.Streams.Open(Site.Of(seat.Stage, "stays").Key);
        withdrawals = Situation.Streams.Open(Site.Of(seat.Stage, "withdrawals").Key);
    }

    public override void Start()
    {
        delay.Clear();
        admissions.Admit(delay, Content, Situation.Streams[stays]);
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
        admissions.Admit(delay, amount, Situation.Streams[stays]);
        Content += amount;
        Book(admissions.NextExit(delay));
    }

    public override void Leave(double amount)
    {
        delay.Withdraw(amount, Situation.Streams[withdrawals]);
        Content -= amount;
        Book(admissions.NextExit(delay));
    }

    public override void Keep(Snapshot snapshot) => Admissions.Keep(delay, snapshot);
}
