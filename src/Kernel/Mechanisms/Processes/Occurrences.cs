using PoissonPlatform.Processes;

namespace PoissonPlatform.Kernel.Mechanisms.Processes;

/// <summary>Happens at a time.</summary>
internal sealed class Timer : Occurrence, IAlarm, IOwned
{
    private readonly Ranking<IAlarm> calendar;
    private int seat;

    public Timer(Scheduler scheduler, double time) : base(scheduler) => seat = (calendar = scheduler.Calendar).Add(time, this);

    public bool IsOpen => seat != Ranking<IAlarm>.NoSeat;

    public void Ring()
    {
        Withdraw();
        Happen();
    }

    private protected override void Withdraw() => calendar.Remove(ref seat);
}

/// <summary>Happens when enough of its parts have, and brings the one that made it so.</summary>
internal sealed class Junction : Occurrence<Occurrence>, IListener, IOwned
{
    private readonly Occurrence[] parts;
    private int needed;

    public Junction(Scheduler scheduler, Occurrence[] parts, int needed) : base(scheduler)
    {
        (this.parts, this.needed) = (parts, needed);
        if (needed == 0) Happen(this);
        foreach (var part in parts)
        {
            if (part.HasHappened) Hear(part);
            else if (IsOpen) part.Add(this);
        }
    }

    public bool IsOpen => needed > 0;

    public void Hear(Occurrence occurrence)
    {
        if (!IsOpen || --needed > 0) return;
        Withdraw();
        Happen(occurrence);
    }

    private protected override void Withdraw()
    {
        needed = 0;
        foreach (var part in parts) part.Remove(this);
    }
}
