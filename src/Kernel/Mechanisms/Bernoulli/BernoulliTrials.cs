using PoissonPlatform.Kernel.Lanes;
using PoissonPlatform.Kernel.Mechanisms.Flows;
using PoissonPlatform.Kernel.Mechanisms.Slices;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Mechanisms.Bernoulli;

/// <summary>
/// The time-sliced micro model: at the end of each slice, each individual is tried with the probability dt * rate / stock.
/// Flows that take several individuals go first, and the rest are tried given that they were left, which keeps each mean.
/// </summary>
internal sealed class BernoulliTrials : ISliceDraw
{
    private readonly LaneContext lanes;
    private readonly LaneFlow[] flows;

    // For each source, the flows that leave it, and which of their sources it is.
    private readonly (int Flow, int Leg)[][] stocks;

    // One for each flow, and then one for each source.
    private readonly LaneStreams streams;
    private readonly bool[] takesOne;
    private readonly double[] left, expected, means, counts, bounds, outcomes;
    private readonly double[] uniforms = new double[1024];
    private ReplicationState replication = null!;
    private int lane;

    public BernoulliTrials(LaneContext lanes, LaneFlow[] flows)
    {
        (this.lanes, this.flows, takesOne) = (lanes, flows, new bool[flows.Length]);
        (left, expected) = (new double[lanes.States.Count], new double[lanes.States.Count]);
        (means, counts) = (new double[flows.Length], new double[flows.Length]);
        (bounds, outcomes) = (new double[flows.Length], new double[flows.Length]);
        var sources =
            flows.SelectMany((flow, f) => flow.In(lanes.Template).Sources.Select((leg, i) => (leg.Compartment, Exit: (f, i))))
            .GroupBy(source => source.Compartment, source => source.Exit).ToList();
        stocks = [.. sources.Select(exits => exits.ToArray())];
        streams = new LaneStreams(lanes,
            [.. flows.Select(flow => flow.Site.Key), .. sources.Select(exits => $"{exits.Key.Site.Key}trials")]);
    }

    public void Draw(int lane, FlowCells[] cells)
    {
        (this.lane, replication) = (lane, lanes.Load(lane).Replication);
        replication.Values.CopyTo(left, 0);
        replication.Values.CopyTo(expected, 0);
        for (var f = 0; f < flows.Length; f++)
        {
            var flow = flows[f].In(replication);
            means[f] = flow.CanFire() || lanes.Plan.Settings.Guard == Guard.None ? lanes.Columns[cells[f].Wanted, lane] : 0;
            var taken = Taken(flow);
            takesOne[f] = taken == 1;
            counts[f] = means[f] == 0 || taken == 1 ? 0 : taken == 0 ? Arrivals(f) : TryGroups(f, flow);
        }

        for (var s = 0; s < stocks.Length; s++) TryMembers(stocks[s], flows.Length + s);
        for (var f = 0; f < flows.Length; f++) lanes.Columns[cells[f].Count, lane] = counts[f];
    }

    /// <summary>How many individuals one firing needs from the sources that it depletes.</summary>
    private static double Taken(RandomFlow flow)
    {
        double taken = 0;
        foreach (var leg in flow.Sources) taken += leg.Take > 0 ? leg.Need : 0;
        return taken;
    }

    /// <summary>A flow that uses nobody up has no limit on its trials, and endlessly many give a Poisson count.</summary>
    private double Arrivals(int f)
    {
        var state = streams[f, lane];
        var count = streams.Open(ref state).Poisson(means[f]);
        streams[f, lane] = state;
        return count;
    }

    /// <summary>Forms as many pairs, or larger groups, as the sources allow, and tries each.</summary>
    private double TryGroups(int f, RandomFlow flow)
    {
        var (groups, given) = (double.PositiveInfinity, means[f]);
        foreach (var leg in flow.Sources)
        {
            if (leg.Take == 0) continue;
            var slot = leg.Compartment.Slot;
            Headcount.Check(replication, leg.Compartment);
            groups = Math.Min(groups, leg.Capacity(left[slot]));
            given *= expected[slot] > 0 ? left[slot] / expected[slot] : 0;
        }

        Try(f, (int)groups, [given / groups]);
        foreach (var leg in flow.Sources)
        {
            left[leg.Compartment.Slot] -= leg.Take * outcomes[0];
            expected[leg.Compartment.Slot] -= leg.Take * means[f];
        }

        return outcomes[0];
    }

    /// <summary>One trial for each member decides whether it leaves, and by which flow.</summary>
    private void TryMembers((int Flow, int Leg)[] exits, int stream)
    {
        var (stock, total) = (flows[exits[0].Flow].In(replication).Sources[exits[0].Leg].Compartment, 0.0);
        for (var i = 0; i < exits.Length; i++)
        {
            var (f, leg) = exits[i];
            if (takesOne[f] && means[f] > 0 && flows[f].In(replication).Sources[leg].Take > 0)
                total += means[f] / Math.Max(expected[stock.Slot], means[f]);
            bounds[i] = total;
        }

        if (total == 0) return;
        Headcount.Check(replication, stock);
        Try(stream, (int)left[stock.Slot], bounds.AsSpan(0, exits.Length));
        for (var i = 0; i < exits.Length; i++) counts[exits[i].Flow] += outcomes[i];
    }

    /// <summary>
    /// Gives each individual one uniform number, and counts the outcomes, whose probabilities have these running sums.
    /// </summary>
    private void Try(int stream, int individuals, ReadOnlySpan<double> sums)
    {
        var state = streams[stream, lane];
        Array.Clear(outcomes, 0, sums.Length);
        for (var any = sums[^1]; individuals > 0; individuals -= uniforms.Length)
        {
            replication.Cancellation.ThrowIfCancellationRequested();
            var batch = uniforms.AsSpan(0, Math.Min(individuals, uniforms.Length));
            streams.Open(ref state).Uniforms(batch);
            foreach (var uniform in batch)
            {
                if (uniform >= any) continue;
                var outcome = 0;
                while (sums[outcome] <= uniform) outcome++;
                outcomes[outcome]++;
            }
        }

        streams[stream, lane] = state;
    }
}
