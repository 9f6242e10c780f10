using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Replications;
using PoissonPlatform.Processes;

namespace PoissonPlatform.Kernel.Mechanisms.Processes;

/// <summary>The living members of one process, behind its stock. Whatever enters the stock begins a life.</summary>
internal sealed class Population : IHolder
{
    private readonly Scheduler scheduler;
    private readonly EntityProcess process;
    private readonly List<Member> members = [];
    private readonly int slot;
    private readonly int choices;

    public Population(Scheduler scheduler, EntityProcess process)
    {
        (this.scheduler, this.process, Site) = (scheduler, process, Site.Of(process, "drawn out"));
        var stock = scheduler.Replication.Compartment(process.Name);
        (slot, choices, stock.Holder) = (stock.Slot, scheduler.Replication.Streams.Open(Site.Key), this);
    }

    public string Name => process.Name;

    public Site Site { get; }

    public IReadOnlyList<Member> Members => members;

    public void Start()
    {
        members.Clear();
        Enter(scheduler.Replication.Values[slot], 0);
    }

    public void Enter(double amount, double priority)
    {
        scheduler.RequireRoom(this, amount);
        for (var left = amount; left > 0; left--) Enlist(null);
        Count();
    }

    public void Leave(double amount)
    {
        for (var left = Math.Min(amount, members.Count); left > 0; left--)
            members[(int)(scheduler.Replication.Streams[choices].Uniform() * members.Count)].End();
    }

    public Member Add(Func<Entity, Script>? life)
    {
        var member = Enlist(life);
        Count();
        return member;
    }

    public void Remove(Member member)
    {
        var last = members[member.Place] = members[^1];
        last.Place = member.Place;
        members.RemoveAt(members.Count - 1);
        Count();
    }

    private Member Enlist(Func<Entity, Script>? life)
    {
        var member = scheduler.Create(this, life ?? process.Life);
        member.Place = members.Count;
        members.Add(member);
        return member;
    }

    private void Count() => scheduler.Replication.Write(slot, members.Count);
}
