using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Processes;

namespace PoissonPlatform.Kernel.Mechanisms.Processes;

/// <summary>A resource: units, the claims that hold some, and the claims in line.</summary>
/// <param name="scheduler">The scheduler.</param>
/// <param name="slots">Where the units in use and the claims in line are shown, or nothing.</param>
internal sealed class Pool(Scheduler scheduler, int[] slots) : IFacility
{
    private readonly Scheduler scheduler = scheduler;
    private readonly Ranking<Claim> line = new();
    private readonly List<Claim> holders = [];
    private double most;
    private double used;
    private long grants;

    public void Start(double capacity)
    {
        line.Clear();
        holders.Clear();
        (most, used, grants) = (capacity, 0, 0);
    }

    public Claim Request(Member owner, Resource resource, int units, double priority, bool preempt)
    {
        if (units < 1 || (units > most && most > 0))
            throw scheduler.Fail($"requests {units} units of resource '{resource.Name}', which has {Site.Show(most)}");
        var claim = new Claim(this, owner, units, priority);
        var isFirst = line.Count == 0 || priority < line.Least;
        if ((isFirst && used + units <= most) || (preempt && used + units > most && Evict(claim, resource))) Grant(claim);
        else claim.Seat = line.Add(priority, claim);
        Settle();
        return claim;
    }

    // The worst priority goes first, and of equals the latest granted. No one goes unless that makes enough room.
    private bool Evict(Claim claim, Resource resource)
    {
        var worse = holders.FindAll(holder => holder.Priority > claim.Priority);
        if (used - worse.Sum(holder => (double)holder.Units) + claim.Units > most) return false;
        foreach (var loser in worse.OrderByDescending(holder => (holder.Priority, holder.Turn))
            .TakeWhile(_ => used + claim.Units > most))
        {
            Release(loser);
            loser.Owner.Interrupt(new Preemption(resource, claim.Owner, loser.Since));
        }

        return true;
    }

    private void Grant(Claim claim)
    {
        (claim.Place, claim.Since, claim.Turn) = (holders.Count, scheduler.Replication.Now, grants++);
        holders.Add(claim);
        used += claim.Units;
        claim.Granted();
    }

    private void Release(Claim claim)
    {
        var last = holders[claim.Place] = holders[^1];
        last.Place = claim.Place;
        holders.RemoveAt(holders.Count - 1);
        claim.Place = Claim.Nowhere;
        used -= claim.Units;
    }

    private void Settle()
    {
        while (line.Count > 0 && line.First is var first && used + first.Units <= most)
        {
            line.Remove(ref first.Seat);
            Grant(first);
        }

        if (slots.Length == 0) return;
        scheduler.Replication.Write(slots[0], used);
        scheduler.Replication.Write(slots[1], line.Count);
    }

    internal sealed class Claim(Pool pool, Member owner, int units, double priority) : Occurrence(pool.scheduler), IOwned
    {
        public const int Nowhere = Ranking<Claim>.NoSeat;

        /// <summary>Its seat in line, while it waits.</summary>
        public int Seat = Nowhere;

        /// <summary>Its place among the holders, while it is one.</summary>
        public int Place { get; set; } = Nowhere;

        public double Since { get; set; }

        public long Turn { get; set; }

        public Member Owner => owner;

        public int Units => units;

        public double Priority => priority;

        public bool IsOpen => Seat != Nowhere || Place != Nowhere;

        // No one would release it, so it goes with its owner even if another waits for it.
        bool IOwned.IsAwaited => false;

        public void Granted() => Happen();

        private protected override void Withdraw()
        {
            if (!IsOpen) return;
            if (Place != Nowhere) pool.Release(this);
            else pool.line.Remove(ref Seat);
            pool.Settle();
        }
    }
}
