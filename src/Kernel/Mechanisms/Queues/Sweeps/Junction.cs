using System.Runtime.CompilerServices;
using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Mechanisms.Ssa;
using PoissonPlatform.Kernel.Persistence;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Mechanisms.Queues;

/// <summary>A stock in a swept network, whose outflows route its members at rates that follow its own content.</summary>
internal sealed class Junction : Stop
{
    private const int Remembered = 64;
    private readonly ReplicationState replication;
    private readonly double[] values;
    private readonly int slot;
    private readonly RandomFlow[] flows;
    private readonly Routine rates;
    private readonly FlowTimer[] timers;
    private readonly Link[][] links;

    // A row of rates for each small content, with a bit for each row that is known, and one more row for any other content.
    private readonly double[] table;
    private ulong known;
    private int first;
    private long firings;

    public Junction(ReplicationState replication, string stock, Flow[] outflows)
    {
        (this.replication, values, slot) = (replication, replication.Values, replication.Plan.Scope.Slot(stock));
        flows = [.. outflows.Select(flow => new RandomFlow(replication, flow))];
        rates = replication.Compile(compiler => outflows.Select(flow => compiler.CompileRate(flow.Rate)));
        timers = [.. flows.Select(flow => new FlowTimer(replication, flow))];
        links = [.. flows.Select(flow => LinksOf(replication, flow))];
        table = new double[(Remembered + 1) * flows.Length];
    }

    /// <summary>When a member next leaves, unless another comes first.</summary>
    public double Due { get; private set; }

    public override IEnumerable<Link> Links => links.SelectMany(each => each);

    public override long Events => firings;

    public override IEnumerable<int> Reads => rates.Reads.Append(slot);

    public static Link[] LinksOf(ReplicationState replication, RandomFlow flow) =>
    [
        .. flow.Legs.Where(leg => leg.Give > 0).Select(leg =>
            new Link(replication.Plan.Scope.SlotNames[leg.Compartment.Slot], (int)leg.Give, new TimeList())),
    ];

    public override void Start()
    {
        (firings, Due) = (0, double.PositiveInfinity);
        foreach (var timer in timers) timer.Start();
    }

    public override void Refresh()
    {
        known = 0;
        Change(replication.Now, 0);
    }

    public override void Arrive(double time, int count) => Change(time, count);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fire()
    {
        var (time, chosen) = (Due, first);
        firings++;
        timers[chosen].Renew();
        values[slot]--;

        // The rates are read last, because one who finds a queue full may be back at once.
        foreach (var link in links[chosen]) link.Send(time);
        Change(time, 0);
    }

    public override void Branch()
    {
        foreach (var timer in timers) timer.Start();
    }

    public override void SaveOrRestore(Snapshot snapshot)
    {
        (firings, first, Due, known) =
            (snapshot.SaveOrRestore(firings), snapshot.SaveOrRestore(first), snapshot.SaveOrRestore(Due), 0);
        foreach (var timer in timers) timer.SaveOrRestore(snapshot);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Change(double time, int by)
    {
        var content = values[slot] += by;
        var row = double.ConvertToIntegerNative<int>(double.MinNative(content, Remembered));
        if (row == Remembered || (known >> row & 1) == 0) Evaluate(time, row);
        var (all, race) = (timers, new EarliestOf());
        for (var f = 0; f < all.Length; f++)
        {
            all[f].SetRate(table[row * all.Length + f], time);
            race.Enter(f, all[f].Due);
        }

        (first, Due) = (race.Winner, race.Time);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Evaluate(double time, int row)
    {
        // A rate that is refused is reported at its own time.
        (var now, values[Scope.TimeSlot]) = (replication.Now, time);
        var fresh = rates.Run();
        for (var f = 0; f < flows.Length; f++) table[row * flows.Length + f] = flows[f].Effective(fresh[f]);
        if (row < Remembered) known |= 1UL << row;
        values[Scope.TimeSlot] = now;
    }
}
