using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using PoissonPlatform.Kernel.Persistence;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Mechanisms.Queues;

/// <summary>
/// A queue that serves in order of arrival, by Kiefer and Wolfowitz's recursion: with c servers, a customer begins on arrival or
/// at the cth latest end of those before, whichever is later. So one ordered list of ends is the line, the servers and the
/// calendar. <see cref="Station"/> is its plain twin.
/// </summary>
internal sealed class SweptStation : Stop, IHolder
{
    /// <summary>Up to this many servers, a pass over all with no branch beats a search.</summary>
    private const int Few = 16;

    private readonly ReplicationState replication;
    private readonly QueueNetwork network;
    private readonly Site site;
    private readonly Durations service;
    private readonly int servers;
    private readonly double capacity;

    // The capacity, or the limit of entities if that is less.
    private readonly int room;
    private readonly TimeList ends;
    private readonly Link served;
    private readonly Link? overflow;
    private readonly Compartment? overflowTarget;
    private readonly (int Present, int Waiting, int Busy, int Served, int MeanWait, int Lost) slots;

    // The waits that the mean does not yet hold.
    private readonly TimeList waits = new();
    private readonly Occupancy? occupancy;
    private double waited;

    public SweptStation(ReplicationState replication, QueueNetwork network, ServiceQueue queue, NetworkLayout layout)
    {
        var scope = replication.Plan.Scope;
        int Slot(string statistic) => scope.Slot($"{queue.Name}.{statistic}");
        (this.replication, this.network, site) = (replication, network, Site.Of(queue));
        service = new Durations(replication, queue, queue.Service, "service", layout.Usage);
        servers = (int)scope.Constant(queue.Servers)!;
        capacity = queue.Capacity is null ? double.PositiveInfinity : scope.Constant(queue.Capacity)!.Value;
        room = (int)Math.Min(capacity, Limits.Entities);
        slots = (scope.Slot(queue.Name), Slot("waiting"), Slot("busy"), Slot("served"), Slot("mean_wait"), Slot("lost"));
        if (layout.Meters[queue.Name].Any()) occupancy = new Occupancy(replication, layout.Meters[queue.Name], room, ShowCounts);
        ends = new TimeList(servers) { Echo = occupancy?.Departures };
        served = new Link(queue.Target, 1, ends) { LooksAhead = true };
        if (queue.Overflow is { } name) (overflow, overflowTarget) = (new Link(name, 1, new()), replication.Compartment(name));
        replication.Compartment(queue.Name).Holder = this;
    }

    public override IEnumerable<Link> Links => overflow is null ? [served] : [served, overflow];

    public override long Events => ends.Dropped;

    public override void Start()
    {
        waited = 0;
        service.Start();
        waits.Clear();
        occupancy?.Start();
    }

    /// <summary>Takes in one at each time.</summary>
    public void Arrive(ReadOnlySpan<double> times)
    {
        while (!times.IsEmpty)
        {
            var admitted = servers <= Few ? AdmitRun(times) : 0;
            if (admitted == 0) Arrive(times[0], 1);
            times = times[Math.Max(admitted, 1)..];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Arrive(double time, int count)
    {
        var admitted = count;
        while (admitted > 0 && !HasRoom(time, admitted)) admitted--;
        for (var left = admitted; left > 0; left--) Admit(time);
        if (admitted < count) TurnAway(time, count - admitted);
    }

    /// <summary>Takes in those whom an event brings. The sweep has come to now, so the list holds those present.</summary>
    public void Enter(double amount, double priority)
    {
        var admitted = Math.Clamp(capacity - ends.Count, 0, amount);
        if (ends.Count + admitted > Limits.Entities) throw Station.TooLong(replication, site);
        for (var left = admitted; left > 0; left--) Admit(replication.Now);
        Show();
        if (ends.First <= Instant.Latest(replication.Now)) network.Wake();
        if (admitted == amount) return;
        Lose(amount - admitted);
        overflowTarget?.Enter(amount - admitted);
    }

    public void Leave(double amount) => throw new InvalidOperationException("A queue that is drawn from is never swept.");

    /// <summary>Writes the statistics, which are right when every section has been swept to the same time.</summary>
    public void Show()
    {
        var values = replication.Values;
        ShowCounts(ends.Count);
        values[slots.Served] = ends.Dropped;
        var begun = ends.Dropped + Math.Min(ends.Count, servers);
        var fresh = (int)(begun - waits.Dropped);
        if (fresh == 0) return;
        waited = Sum(waited, waits.Items[..fresh]);
        waits.Drop(fresh);
        values[slots.MeanWait] = waited / begun;
    }

    /// <summary>Brings the levels that follow its length up to the time that the whole network has reached.</summary>
    public void Meter(double reached, double now) => occupancy?.Follow(reached, now);

    public override void Branch() => service.Start();

    public override void SaveOrRestore(Snapshot snapshot)
    {
        waited = snapshot.SaveOrRestore(waited);
        service.SaveOrRestore(snapshot);
        waits.SaveOrRestore(snapshot);
        occupancy?.SaveOrRestore(snapshot);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static double Sum(double sum, ReadOnlySpan<double> terms)
    {
        foreach (var term in terms) sum += term;
        return sum;
    }

    // A server who comes free within the instant of an arrival is free then. Chance decides it, so it is no branch.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Begin(double arrival, double free) => Vector128.ConditionalSelect(
        Vector128.GreaterThan(Vector128.CreateScalarUnsafe(free), Vector128.CreateScalarUnsafe(Instant.Latest(arrival))),
        Vector128.CreateScalarUnsafe(free), Vector128.CreateScalarUnsafe(arrival)).ToScalar();

    /// <summary>Sorts an end into the places from first to last, of which the last is empty. Gives the one now first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Insert(Span<double> all, int first, int last, double end)
    {
        for (; last > first; last--)
        {
            var before = all[last - 1];
            all[last] = double.MaxNative(before, end);
            end = double.MinNative(before, end);
        }

        return all[first] = end;
    }

    private static void InsertBySearch(Span<double> latest, double end)
    {
        var place = TimeList.CountUpTo(latest[..^1], end);
        latest[place..^1].CopyTo(latest[(place + 1)..]);
        latest[place] = end;
    }

    // One who leaves at the instant of an arrival has made room for it.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool HasRoom(double time, int count) =>
        ends.Count + count <= room || (count <= room && ends.FromEnd(room - count + 1) <= Instant.Latest(time));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Admit(double time)
    {
        var duration = service.Next();
        var all = ends.Open(1, servers);
        var begin = Begin(time, all[^(servers + 1)]);
        var end = begin + (duration >= 0 ? duration : Refuse(duration, begin));
        if (servers <= Few) Insert(all, all.Length - servers, all.Length - 1, end);
        else InsertBySearch(all[^servers..], end);
        ends.Close(1);
        waits.Add(begin - time);
        occupancy?.Arrivals.Add(time);
    }

    /// <summary>Does what <see cref="Admit"/> would for a run of arrivals, up to any who needs more. Says for how many.</summary>
    private int AdmitRun(ReadOnlySpan<double> times)
    {
        var durations = service.Peek();
        times = times[..Math.Min(times.Length, durations.Length)];
        var count = Recur(times, durations, ends.Open(times.Length, servers), waits.Open(times.Length)[waits.Count..]);
        service.Use(count);
        ends.Close(count);
        waits.Close(count);
        occupancy?.Arrivals.Add(times[..count]);
        return count;
    }

    // A call in a loop would put its numbers on the stack, so this one stands alone.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int Recur(ReadOnlySpan<double> times, ReadOnlySpan<double> durations, Span<double> all, Span<double> delays)
    {
        var (c, most, last) = (servers, room, all.Length - times.Length);
        var free = all[last - c];
        for (var i = 0; i < times.Length; i++, last++)
        {
            var (time, duration) = (times[i], durations[i]);
            if (!(duration >= 0) || (last - c >= most && (most == 0 || all[last - most] > Instant.Latest(time)))) return i;
            var begin = Begin(time, free);
            delays[i] = begin - time;
            free = Insert(all, last - c + 1, last, begin + duration);
        }

        return times.Length;
    }

    // A bad time is a fault only if its service begins before the end.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private double Refuse(double duration, double begin)
    {
        if (begin > Instant.Latest(replication.Plan.Timeline.End)) return double.PositiveInfinity;
        replication.Values[Scope.TimeSlot] = begin;
        return service.Checked(duration);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void TurnAway(double time, int count)
    {
        if (room < capacity)
        {
            replication.Values[Scope.TimeSlot] = time;
            throw Station.TooLong(replication, site);
        }

        Lose(count);
        for (; count > 0; count--) overflow?.Send(time);
    }

    private void Lose(double count)
    {
        service.Skip(count);
        replication.Values[slots.Lost] += count;
    }

    private void ShowCounts(int present)
    {
        var (values, busy) = (replication.Values, Math.Min(present, servers));
        (values[slots.Present], values[slots.Busy], values[slots.Waiting]) = (present, busy, present - busy);
    }
}
