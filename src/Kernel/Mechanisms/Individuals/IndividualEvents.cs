using PoissonPlatform.Kernel.Mechanisms.Flows;
using PoissonPlatform.Kernel.Persistence;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Mechanisms.Individuals;

/// <summary>
/// The event-driven micro model: each individual has its own next event, at its share of its stock's outflows,
/// and then takes one of them in proportion to their rates.
/// </summary>
internal sealed class IndividualEvents : ScalarMechanism
{
    private readonly ReplicationState replication;
    private readonly (Cohort Cohort, Alternatives Exits)[] stocks;
    private readonly Tournament times;
    private readonly StaleItems stale;

    // The rate of each whole stock, at which its time was worked out.
    private readonly double[] rates;

    public IndividualEvents(ReplicationState replication, ImmutableArray<Flow> flows)
    {
        this.replication = replication;
        stocks =
        [
            .. flows.Select(flow => new RandomFlow(replication, flow))
                .GroupBy(flow => Cohort.Owner(flow) is { } stock ? $"{stock.Site.Key}members" : flow.Site.Key)
                .Select(exits =>
                (new Cohort(replication, Cohort.Owner(exits.First()), exits.Key), new Alternatives(replication, [.. exits]))),
        ];
        (times, stale, rates) = (new Tournament(stocks.Length), new StaleItems(stocks.Length), new double[stocks.Length]);
        for (var s = 0; s < stocks.Length; s++) replication.Watch(stocks[s].Exits.Reads, this, s);
    }

    public override void Start()
    {
        stale.Clear();
        Array.Clear(rates);
        Due = double.PositiveInfinity;
        for (var s = 0; s < stocks.Length; s++)
        {
            stocks[s].Cohort.Clear();
            Notice(s);
        }
    }

    public override void Notice(int item)
    {
        stale.Add(item);
        IsStale = true;
    }

    public override void Resume()
    {
        foreach (var s in stale.Items) Rescale(s);
        stale.Clear();
        (IsStale, Due) = (false, times[times.Earliest]);
    }

    public override void Fire()
    {
        if (IsStale)
        {
            // A tied jump has changed the rates, so the clock must look again.
            Resume();
            return;
        }

        var s = times.Earliest;
        var (cohort, exits) = stocks[s];
        cohort.TakeFirst();
        exits.Flows[exits.Flows.Length == 1 ? 0 : Alternatives.Choose(exits.RunningSums, cohort.Stream)].Fire();
        (rates[s], Due) = (0, double.PositiveInfinity);
        Notice(s);
    }

    public override void SaveOrRestore(Snapshot snapshot)
    {
        base.SaveOrRestore(snapshot);
        foreach (var (cohort, exits) in stocks)
        {
            cohort.SaveOrRestore(snapshot);
            snapshot.SaveOrRestore(exits.RunningSums);
        }

        snapshot.SaveOrRestore(rates);
        stale.SaveOrRestore(snapshot);
        times.SaveOrRestore(snapshot);
    }

    private void Rescale(int s)
    {
        var (cohort, exits) = stocks[s];
        if (rates[s] > 0 && double.IsFinite(times[s])) cohort.AdvanceTo(Math.Max(times[s] - replication.Now, 0) * rates[s]);
        cohort.Enrol();
        rates[s] = exits.Refresh();
        times[s] = rates[s] > 0 ? replication.Now + cohort.Wait / rates[s] : double.PositiveInfinity;
    }
}
