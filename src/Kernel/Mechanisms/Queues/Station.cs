using System.Runtime.CompilerServices;
using PoissonPlatform.Kernel.Persistence;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Mechanisms.Queues;

/// <summary>One queue of entities: a line, and servers who finish what they begin.</summary>
internal sealed class Station : ScalarMechanism, IHolder
{
    private readonly ReplicationState replication;
    private readonly Site site;
    private Gauges gauges;
    private readonly Allowance servers;
    private readonly Allowance? capacity;
    private readonly Durations service;
    private readonly Durations? patience;
    private readonly Compartment? target;
    private readonly Compartment? overflow;
    private readonly Compartment? impatient;
    private PlainLine plain = new();
    private readonly RankedLine? ranked;

    // The end of each service. The item holds the bits of the customer's priority, which it takes to the next queue.
    private Heap serving = new(tracksItems: false);
    private readonly int choices;
    private bool serversMayBeFree;
    private bool isOverflowing;

    public Station(ReplicationState replication, ServiceQueue queue, QueueUsage usage)
    {
        Compartment? Find(string? name) => name is null ? null : replication.Compartment(name);
        (this.replication, site, gauges) = (replication, Site.Of(queue, "drawn out"), new Gauges(replication, queue, usage));
        (target, overflow, impatient) = (Find(queue.Target), Find(queue.Overflow), Find(queue.Impatient));
        servers = new Allowance(replication, queue, queue.Servers, "number of servers");
        capacity = queue.Capacity is null ? null : new Allowance(replication, queue, queue.Capacity, "capacity");
        service = new Durations(replication, queue, queue.Service, "service", usage);
        patience = queue.Patience is null ? null : new Durations(replication, queue, queue.Patience, "patience", usage);
        if (usage.HasPriorities || patience is not null || usage.IsDrawnFrom(queue)) ranked = new RankedLine();
        if (usage.IsDrawnFrom(queue)) choices = replication.Streams.Open(site.Key);
        replication.Compartment(queue.Name).Holder = this;

        var names = new QueueReference(queue.Name);
        if (!servers.IsConstant)
            replication.WatchCondition((names.Waiting > 0) & (names.Busy + 1 <= queue.Servers + Allowance.Slack), this);
    }

    /// <summary>Called when <see cref="Mechanism.Due"/> may have changed.</summary>
    public Action? Rescheduled { get; set; }

    /// <summary>Those who wait, in no order, where the queue ranks them.</summary>
    public IEnumerable<Customer> Line => ranked?.Customers ?? [];

    private int Waiting => ranked is null ? plain.Count : ranked.Count;

    public static SimulationException TooLong(ReplicationState replication, Site site) => replication.Fail(
        $"{site} has outgrown the limit of {Limits.Entities} entities. Give it more servers or a capacity, or use --method ode",
        site.Place);

    public override void Start()
    {
        plain.Clear();
        ranked?.Clear();
        serving.Clear();
        gauges.Start();
        service.Start();
        patience?.Start();
        (serversMayBeFree, isOverflowing) = (false, false);
        Schedule();
    }

    public void Enter(double amount, double priority)
    {
        if (amount != 1 || capacity is not null || double.IsNaN(priority) || Waiting + serving.Count >= Limits.Entities)
        {
            Admit(amount, priority);
            return;
        }

        Arrive(priority);
        Schedule();
    }

    /// <summary>Takes from those who wait, at random, and only then from those in service.</summary>
    public void Leave(double amount)
    {
        for (var left = Math.Min(amount, Waiting + serving.Count); left > 0; left--)
        {
            var place = (int)(replication.Streams[choices].Uniform() * (Waiting > 0 ? Waiting : serving.Count));
            gauges.Present(-1);
            if (Waiting > 0)
            {
                ranked!.TakeAt(place);
                gauges.Waiting(-1);
            }
            else
            {
                serving.RemoveAt(place);
                gauges.Busy(-1);
            }
        }

        Schedule();
    }

    public override void Notice(int item)
    {
        serversMayBeFree = true;
        Schedule();
    }

    /// <summary>A server who comes free goes first, so one whose patience ends just then is served.</summary>
    public override void Fire()
    {
        if (serving.Least <= Due || serving.Least <= Instant.Latest(replication.Now)) Finish();
        else if (serversMayBeFree) CallForward();
        else GiveUp();
        Schedule();
    }

    public override void Branch()
    {
        service.Start();
        patience?.Start();
    }

    public override void SaveOrRestore(Snapshot snapshot)
    {
        base.SaveOrRestore(snapshot);
        serversMayBeFree = snapshot.SaveOrRestore(serversMayBeFree);
        plain.SaveOrRestore(snapshot);
        ranked?.SaveOrRestore(snapshot);
        serving.SaveOrRestore(snapshot);
        gauges.SaveOrRestore(snapshot);
        service.SaveOrRestore(snapshot);
        patience?.SaveOrRestore(snapshot);
    }

    private void Admit(double amount, double priority)
    {
        if (double.IsNaN(priority)) throw Fail("is entered with a priority that is NaN");
        var admitted = capacity is null ? amount : Math.Clamp(capacity.Value - Waiting - serving.Count, 0, amount);
        if (Waiting + serving.Count + admitted > Limits.Entities) throw TooLong(replication, site);
        for (var left = admitted; left > 0; left--) Arrive(priority);
        Schedule();
        if (admitted < amount) TurnAway(amount - admitted, priority);
    }

    // Steady times are drawn on arrival, so the nth arrival has the same ones in every scenario.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Arrive(double priority)
    {
        var time = service.IsSteady ? service.Next() : 0;
        var limit = patience is { IsSteady: true } ? patience.Next() : double.PositiveInfinity;
        gauges.Present(1);
        if (Waiting == 0 && servers.Exceeds(serving.Count))
        {
            Begin(replication.Now, time, priority);
            return;
        }

        gauges.Waiting(1);
        if (ranked is null) plain.Add(replication.Now, time);
        else ranked.Add(new Customer(replication.Now, time, priority), Deadline(limit));
    }

    private double Deadline(double limit) =>
        patience is null ? limit : replication.Now + patience.Checked(patience.IsSteady ? limit : patience.Next());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Begin(double arrival, double time, double priority)
    {
        gauges.Began(replication.Now - arrival);
        serving.Add(replication.Now + service.Checked(service.IsSteady ? time : service.Next()),
            BitConverter.DoubleToInt64Bits(priority));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Finish()
    {
        var priority = BitConverter.Int64BitsToDouble(serving.RemoveAt(0));
        gauges.Present(-1);
        gauges.Busy(-1);
        gauges.Served();
        CallForward();
        target?.Enter(1, priority);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CallForward()
    {
        while (Waiting > 0 && servers.Exceeds(serving.Count))
        {
            ref var first = ref ranked is null ? ref plain.TakeFirst() : ref ranked.TakeAt(0);
            gauges.Waiting(-1);
            Begin(first.Arrival, first.Service, first.Priority);
        }

        serversMayBeFree = false;
    }

    private void GiveUp()
    {
        var priority = ranked!.TakeImpatient().Priority;
        gauges.Present(-1);
        gauges.Waiting(-1);
        gauges.Reneged();
        impatient?.Enter(1, priority);
    }

    private void TurnAway(double count, double priority)
    {
        if (isOverflowing) throw Fail("is full, and so is each queue in the circle that its overflow goes round");
        service.Skip(count);
        patience?.Skip(count);
        gauges.Lost(count);
        isOverflowing = true;
        overflow?.Enter(count, priority);
        isOverflowing = false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Schedule()
    {
        Due = serversMayBeFree ? replication.Now
            : ranked is null ? serving.Least : double.MinNative(serving.Least, ranked.Deadline);
        Rescheduled?.Invoke();
    }

    private SimulationException Fail(string predicate) => replication.Fail($"{site} {predicate}", site.Place);
}
