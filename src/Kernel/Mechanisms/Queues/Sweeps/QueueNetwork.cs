using PoissonPlatform.Kernel.Persistence;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Mechanisms.Queues;

/// <summary>
/// Queues, with the flows that feed and join them, where nothing else needs to hear of each arrival. They are swept from one
/// event or grid point to the next, a section at a time from upstream down. <see cref="NetworkLayout"/> says which models can be.
/// The result is that of <see cref="Station"/> and the next-reaction method, but for the rounding of times that tie.
/// </summary>
internal sealed class QueueNetwork : ScalarMechanism
{
    private readonly ReplicationState replication;
    private readonly Node[] nodes;
    private readonly SweptStation[] stations;
    private readonly Link[] links;
    private readonly ISection[] sections;
    private readonly StaleItems stale;

    // How far each section has come. None is ahead of the one before it.
    private readonly double[] reached;
    private int lagging;
    private long counted;
    private long stalled;

    private QueueNetwork(ReplicationState replication, NetworkLayout layout)
    {
        this.replication = replication;
        var flows = replication.Plan.Flows(FlowTiming.Ssa).ToLookup(flow => flow.Sources is [var from] ? from.State : null);
        Source[] sources = [.. flows[null].Select(flow => new Source(replication, flow))];
        var stops = layout.Sections.SelectMany(names => names).ToDictionary(name => name, Stop (name) =>
            replication.Plan.Scope[name] is ServiceQueue queue
                ? new SweptStation(replication, this, queue, layout)
                : new Junction(replication, name, [.. flows[name]]));
        (nodes, stations) = ([.. sources, .. stops.Values], [.. stops.Values.OfType<SweptStation>()]);
        links = [.. nodes.SelectMany(node => node.Links)];
        sections =
        [
            .. sources,
            .. layout.Sections.Select(names => Circuit.Of(names.ToDictionary(name => name, name => stops[name]), links)),
            new Exits(replication, links.Where(link => link.Target is null || !stops.ContainsKey(link.Target))),
        ];
        (reached, stale) = (new double[sections.Length], new StaleItems(nodes.Length));
        for (var n = 0; n < nodes.Length; n++) replication.Watch(nodes[n].Reads, this, n);
    }

    public static QueueNetwork? For(ReplicationState replication) =>
        NetworkLayout.Of(replication.Plan) is { } layout ? new QueueNetwork(replication, layout) : null;

    public override void Start()
    {
        (lagging, counted, stalled, Due) = (0, 0, 0, double.PositiveInfinity);
        Array.Fill(reached, replication.Now);
        foreach (var link in links) link.Times.Clear();
        foreach (var node in nodes) node.Start();
        for (var n = 0; n < nodes.Length; n++) Notice(n);
    }

    public override void Notice(int item)
    {
        IsStale = true;
        stale.Add(item);
    }

    public override void Resume()
    {
        IsStale = false;
        foreach (var n in stale.Items) nodes[n].Refresh();
        stale.Clear();
    }

    /// <summary>Asks for a turn in this instant, in which an event has begun a service that takes no time.</summary>
    public void Wake() => Due = replication.Now;

    public override void Fire()
    {
        Resume();
        Firings--;
        if (Sweep(replication.Now)) Due = double.PositiveInfinity;
    }

    /// <summary>Moves the network and the time some way towards a goal, and says whether all is done up to there.</summary>
    public bool Sweep(double goal)
    {
        replication.Cancellation.ThrowIfCancellationRequested();
        var (latest, before) = (Instant.Latest(goal), reached[^1]);
        var horizon = lagging == 0 ? latest : Math.Min(latest, reached[lagging - 1]);
        for (var s = lagging; s < sections.Length; s++) horizon = reached[s] = sections[s].Sweep(horizon);

        // The last section that is behind its feeders goes next, so that no list between them grows without end.
        lagging = sections.Length - 1;
        while (lagging > 0 && reached[lagging] >= reached[lagging - 1]) lagging--;

        // The clock must not take the goal's instant to have come while some of it is left.
        var isDone = horizon >= latest;
        if (isDone || Instant.Latest(horizon) < goal) replication.Values[Scope.TimeSlot] = isDone ? goal : horizon;
        Show(horizon);
        stalled = isDone || horizon - before > Math.Abs(before) * Instant.Tolerance * ISection.Budget ? 0 : stalled + 1;
        return stalled * ISection.Budget <= 2L * Limits.Entities ? isDone : throw replication.Fail(Calendar.Standstill);
    }

    public override void Branch()
    {
        foreach (var node in nodes) node.Branch();
        for (var n = 0; n < nodes.Length; n++) Notice(n);
    }

    public override void SaveOrRestore(Snapshot snapshot)
    {
        base.SaveOrRestore(snapshot);
        (lagging, counted, stalled) =
            (snapshot.SaveOrRestore(lagging), snapshot.SaveOrRestore(counted), snapshot.SaveOrRestore(stalled));
        snapshot.SaveOrRestore(reached);
        stale.SaveOrRestore(snapshot);
        foreach (var link in links) link.Times.SaveOrRestore(snapshot);
        foreach (var node in nodes) node.SaveOrRestore(snapshot);
    }

    private void Show(double horizon)
    {
        foreach (var station in stations)
        {
            station.Meter(horizon, replication.Now);
            station.Show();
        }

        long events = 0;
        foreach (var node in nodes) events += node.Events;
        (Firings, counted) = (Firings + events - counted, events);
    }
}
