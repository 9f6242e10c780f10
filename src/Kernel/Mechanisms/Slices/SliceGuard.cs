using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Lanes;
using PoissonPlatform.Kernel.Mechanisms.Flows;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Mechanisms.Slices;

/// <summary>
/// Sets the means and trials of one slice so that no source is overdrawn. docs/method.md gives the rule and its bound.
/// </summary>
internal sealed class SliceGuard(LaneContext lanes, LaneFlow[] flows, DrawGroups groups)
{
    /// <summary>
    /// A stock of at least twice its expected loss plus this many firings is overdrawn with a chance under 1e-17.
    /// </summary>
    private const double Margin = 32;

    /// <summary>A demand counts as too large only if it passes the supply by more than rounding.</summary>
    private const double Rounding = 1 + 1e-9;

    private const double LargestSearchedMargin = 1000;

    private readonly Guard guard = lanes.Plan.Settings.Guard;
    private readonly double[] demands = new double[lanes.States.Count];

    /// <summary>
    /// Stores the means, readies the first group, and gives a mask of the lanes that need no <see cref="Cap"/>.
    /// </summary>
    public Wire Ready(LaneTape tape, Wire[] means)
    {
        var (isOrdinary, sum) = (tape.Constant(1), tape.Constant(0));
        for (var f = 0; f < flows.Length; f++)
        {
            if (!tape.Facts.IsSound(means[f])) isOrdinary &= means[f] >= 0;
            isOrdinary &= flows[f].HasSoundAmounts(tape);
            sum += tape[groups.Cells[f].Wanted] = means[f];
        }

        if (!tape.Facts.IsBelow(sum, lanes.Plan.Sampler.MaxMean)) isOrdinary &= sum <= lanes.Plan.Sampler.MaxMean;
        if (guard == Guard.None) return isOrdinary;

        var tight = new Dictionary<int, Wire>();
        var takers = flows.SelectMany((flow, f) => Taken(tape, flow).Select(leg => (Leg: leg, Mean: means[f])));
        foreach (var source in takers.GroupBy(taker => taker.Leg.Slot))
        {
            var content = tape[source.Key];
            var demand = source.Aggregate(tape.Constant(0), (all, taker) => all + taker.Mean * taker.Leg.Take);
            if (!tape.Facts.IsWithin(demand, content)) isOrdinary &= demand <= content;
            foreach (var (leg, mean) in source.Where(taker => !(taker.Leg.Need.Constant <= 1)))
                isOrdinary &= mean <= leg.Capacity(content);

            tight[source.Key] =
                IsTight(content, demand, source.Select(taker => taker.Leg.Need).Aggregate((a, b) => a.Max(b)) * Margin);
            if (groups.Contested.TryGetValue(source.Key, out var cells)) tape[cells.IsTight] = tight[source.Key];
        }

        foreach (var f in guard == Guard.Mean ? groups.All[0].Flows : [])
        {
            if (Taken(tape, flows[f]) is not [_, ..] legs) continue;
            var isTight = legs.Aggregate(tape.Constant(0), (any, leg) => any | (tight[leg.Slot] & leg.Take > 0));
            var capacity = legs.Select(leg => leg.Capacity(tape[leg.Slot])).Aggregate((a, b) => a.Min(b));
            tape[groups.Cells[f].Trials] = isTight.Select(capacity, tape.Constant(double.PositiveInfinity));
        }

        return isOrdinary;
    }

    /// <summary>
    /// Readies a later group. Scaling a mean by what earlier flows really left, over what they were expected to, makes the
    /// split of a stock multinomial.
    /// </summary>
    public void Share(LaneTape tape, DrawGroup group)
    {
        foreach (var f in group.Flows)
        {
            var (mean, capacity, isTight) = (tape[groups.Cells[f].Wanted], default(Wire?), tape.Constant(0));
            foreach (var leg in Taken(tape, flows[f]))
            {
                var tight = tape[groups.Contested[leg.Slot].IsTight] > 0 & leg.Take > 0;
                var (left, expected) = Remainder(tape, f, leg.Slot);
                if (left != expected) mean = tight.Select(mean * (expected > 0).Select(left / expected, tape.Constant(0)), mean);
                var firings = leg.Capacity(left.Max(tape.Constant(0)));
                (capacity, isTight) = (capacity?.Min(firings) ?? firings, isTight | tight);
            }

            var trials = tape[groups.Cells[f].Trials] = isTight.Select(capacity!, tape.Constant(double.PositiveInfinity));
            tape[groups.Cells[f].Mean] = mean.Min(trials).Min(tape.Constant(lanes.Plan.Sampler.MaxMean));
        }
    }

    /// <summary>A count, cut down to what the sources still hold.</summary>
    public Wire Clamp(Wire count, LaneLeg[] legs, Func<int, Wire> content) => guard == Guard.None ? count
        : legs.Where(leg => leg.Take.Constant != 0).Aggregate(count, (least, leg) => least.Min(leg.Capacity(content(leg.Slot))));

    /// <summary>Refuses a lane's means if one is no mean, and lowers those that ask for more than their sources hold.</summary>
    /// <param name="lane">The lane.</param>
    /// <param name="length">The length of its slice.</param>
    public void Cap(int lane, double length)
    {
        var replication = lanes.Load(lane).Replication;
        Array.Clear(demands);
        for (var f = 0; f < flows.Length; f++)
        {
            var flow = flows[f].In(replication);
            ref var mean = ref lanes.Columns[groups.Cells[f].Wanted, lane];
            if (guard != Guard.None) mean = flow.Effective(mean, length);
            else if (flow.CanFire() is var _ && !double.IsFinite(mean)) throw flow.BadRate(mean);
            if (mean < 0) replication.Incidents.Note(Incident.NegativeMean, flow.Flow.Name);
            mean = Math.Max(mean, 0);
            foreach (var leg in flow.Sources) demands[leg.Compartment.Slot] += leg.Take * mean;
        }

        for (var f = 0; f < flows.Length; f++)
        {
            var (flow, cells) = (flows[f].In(replication), groups.Cells[f]);
            ref var mean = ref lanes.Columns[cells.Wanted, lane];
            if (guard != Guard.None && mean > 0 && Excess(flow, mean) is > Rounding and var excess)
            {
                replication.Incidents.Note(Incident.StepTooLong, flow.Flow.Name, excess / length);
                if (guard == Guard.Mean) mean /= excess;
            }

            if (replication.Streams.Sampler is var sampler && mean > sampler.MaxMean)
            {
                throw flow.Fail($"has a mean of {Site.Show(mean)} in one step, past the range of the sampler '{sampler.Name}', "
                    + $"which ends at {Site.Show(sampler.MaxMean)}");
            }

            if (cells.Group == 0) mean = Math.Min(mean, lanes.Columns[cells.Trials, lane]);
        }
    }

    private static LaneLeg[] Taken(LaneTape tape, LaneFlow flow) =>
        Array.FindAll(flow.Legs(tape), leg => flow.Depleted.Contains(leg.Slot));

    /// <summary>Where the demand is a fixed share of a count, the test is one comparison with a whole number.</summary>
    private static Wire IsTight(Wire content, Wire demand, Wire margin)
    {
        if (demand.Node.Op != Op.Multiply || demand.Operand(0) != content
            || margin.Constant is not (<= LargestSearchedMargin and var room)
            || demand.Operand(1).Constant is not (>= 0 and <= 0.25 and var share))
            return content < demand + demand + margin;
        var ample = Math.Floor(room);
        while (ample < 2 * (ample * share) + room) ample++;
        return content < ample;
    }

    /// <summary>The greatest total probability of leaving, over a flow's sources.</summary>
    private double Excess(RandomFlow flow, double mean)
    {
        double excess = 0;
        foreach (var leg in flow.Sources)
        {
            var content = leg.Compartment.Content;
            if (leg.Take > 0)
                excess = Math.Max(excess, Math.Max(demands[leg.Compartment.Slot] / content, mean / leg.Capacity(content)));
        }

        return excess;
    }

    /// <summary>What the flows before this one left of a source, and what they were expected to leave.</summary>
    private (Wire Left, Wire Expected) Remainder(LaneTape tape, int f, int slot)
    {
        if (!groups.Before.TryGetValue((f, slot), out var before)) return (tape[slot], tape[slot]);
        var (_, left, expected) = groups.Contested[slot];
        var (isFirst, take) =
            (!groups.Before.ContainsKey((before, slot)), flows[before].Legs(tape).First(leg => leg.Slot == slot).Take);
        return (
            tape[left] = (isFirst ? tape[slot] : tape[left]) - tape[groups.Cells[before].Count] * take,
            tape[expected] = (isFirst ? tape[slot] : tape[expected]) - tape[groups.Cells[before].Wanted] * take);
    }
}
