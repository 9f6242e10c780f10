using PoissonPlatform.Kernel.Mechanisms.Flows;
using PoissonPlatform.Kernel.Mechanisms.Slices;
using PoissonPlatform.Kernel.Time;

namespace PoissonPlatform.Kernel.Mechanisms.Bernoulli;

/// <summary>
/// The time-sliced micro model: at the end of each slice, each individual is tried with the probability dt * rate / stock.
/// Flows that take several individuals go first, and the rest are tried given that they were left, which keeps each mean.
/// </summary>
internal sealed class BernoulliFlows : SlicedFlows
{
    private readonly ReplicationState replication;
    private readonly Outflows[] stocks;
    private readonly Trials trials;
    private readonly bool[] takesOne;
    private readonly double[] left;
    private readonly double[] expected;
    private readonly double[] bounds;
    private readonly double[] outcomes;

    public BernoulliFlows(ReplicationState replication, ImmutableArray<Flow> flows) : base(replication, flows)
    {
        (this.replication, trials, takesOne) = (replication, new Trials(replication), new bool[flows.Length]);
        (left, expected) = (new double[replication.Values.Length], new double[replication.Values.Length]);
        (bounds, outcomes) = (new double[flows.Length], new double[flows.Length]);
        stocks =
        [
            .. Flows.SelectMany((flow, f) => flow.Sources.Select(leg => (Flow: f, Leg: leg)))
                .GroupBy(exit => exit.Leg.Compartment)
                .Select(exits => new Outflows(exits.Key, [.. exits], replication.Streams.Open($"{exits.Key.Site.Key}trials"))),
        ];
    }

    protected override void Draw(Span<double> means, Span<double> counts, double length)
    {
        Guard.Cap(means, length);
        counts.Clear();
        foreach (var (stock, _, _) in stocks) left[stock.Slot] = expected[stock.Slot] = stock.Content;
        for (var f = 0; f < Flows.Length; f++)
        {
            var taken = Taken(Flows[f]);
            takesOne[f] = taken == 1;
            if (means[f] > 0 && taken != 1) counts[f] = taken == 0 ? Arrivals(f, means[f]) : TryGroups(f, means[f]);
        }

        foreach (var stock in stocks) TryMembers(stock, means, counts);
    }

    /// <summary>How many individuals one firing needs from the sources that it depletes.</summary>
    private static double Taken(RandomFlow flow)
    {
        double taken = 0;
        foreach (var leg in flow.Sources) taken += leg.Take > 0 ? leg.Need : 0;
        return taken;
    }

    // A flow that uses nobody up has no limit on its trials, and endlessly many give a Poisson count.
    private double Arrivals(int f, double mean)
    {
        Guard.CheckRange(f, mean);
        return replication.Streams[Guard.Streams[f]].Poisson(mean);
    }

    /// <summary>Forms as many pairs, or larger groups, as the sources allow, and tries each.</summary>
    private double TryGroups(int f, double mean)
    {
        var (groups, given) = (double.PositiveInfinity, mean);
        foreach (var leg in Flows[f].Sources)
        {
            if (leg.Take == 0) continue;
            var slot = leg.Compartment.Slot;
            Headcount.Check(replication, leg.Compartment);
            groups = Math.Min(groups, leg.Capacity(left[slot]));
            given *= expected[slot] > 0 ? left[slot] / expected[slot] : 0;
        }

        trials.Run(Guard.Streams[f], (int)groups, [given / groups], outcomes);
        foreach (var leg in Flows[f].Sources)
        {
            left[leg.Compartment.Slot] -= leg.Take * outcomes[0];
            expected[leg.Compartment.Slot] -= leg.Take * mean;
        }

        return outcomes[0];
    }

    /// <summary>One trial for each member decides whether it leaves, and by which flow.</summary>
    private void TryMembers(Outflows outflows, ReadOnlySpan<double> means, Span<double> counts)
    {
        var (stock, exits, stream) = outflows;
        double total = 0;
        for (var i = 0; i < exits.Length; i++)
        {
            var (f, leg) = exits[i];
            if (takesOne[f] && leg.Take > 0 && means[f] > 0) total += means[f] / Math.Max(expected[stock.Slot], means[f]);
            bounds[i] = total;
        }

        if (total == 0) return;
        Headcount.Check(replication, stock);
        trials.Run(stream, (int)left[stock.Slot], bounds.AsSpan(0, exits.Length), outcomes);
        for (var i = 0; i < exits.Length; i++) counts[exits[i].Flow] += outcomes[i];
    }

    private sealed record Outflows(Compartment Stock, (int Flow, Leg Leg)[] Exits, int Stream);
}
