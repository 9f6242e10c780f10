using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Lowering;
using PoissonPlatform.Kernel.Mechanisms.Flows;
using PoissonPlatform.Kernel.Mechanisms.Slices;
using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Kernel.Blocks;

/// <summary>
/// Records what <see cref="SlicedFlows"/> and <see cref="SliceGuard"/> do in an ordinary slice, with masks for branches.
/// </summary>
internal sealed class SliceTapes(Plan plan, RandomFlow[] flows, SliceRounds rounds, Area states)
{
    private const double LargestSearchedMargin = 1000;
    private readonly Guard guard = plan.Settings.Guard;
    private readonly Tape tape = new();
    private readonly List<(Wire, Address)> stores = [];
    private readonly Dictionary<int, Wire> contents = [];

    // Only the tapes that work out means or move counts need these.
    private RateFacts Facts => field ??= new(MostInStock());

    /// <summary>
    /// Applies the counts of one slice, and readies the first round of the next. It flags the lanes that are at their horizon,
    /// have stopped, or are in trouble: anything for which the guard would cap, warn or fail, or having nothing left to do.
    /// </summary>
    public Listing Advance(Address horizon, Address trouble)
    {
        var ordinary = ApplyCounts();
        var (supplied, sum) = Means();
        return Flagged(ordinary & supplied & (plan.Model.StopWhen is null ? sum > 0 : tape.Constant(1)), horizon, trouble);
    }

    /// <summary>The first half of <see cref="Advance"/>, for a block whose levels move between the halves.</summary>
    public Listing Apply(Address horizon, Address trouble, params (double Value, Address Cell)[] resets)
    {
        stores.AddRange(resets.Select(reset => (tape.Constant(reset.Value), reset.Cell)));
        stores.AddRange(flows.Select(Integral).OfType<int>().Select(slot => (tape.Constant(0), states[slot])));
        return Flagged(ApplyCounts(), horizon, trouble);
    }

    /// <summary>The second half. It flags the lanes whose means are in trouble.</summary>
    public Listing Ready()
    {
        var (supplied, _) = Means();
        return new Listing(tape, stores, !supplied);
    }

    /// <summary>The second half, with the flags of the first, for a block that is visited between them.</summary>
    public Listing Review(Address horizon, Address trouble) => Flagged(AndExact(Means().Supplied), horizon, trouble);

    /// <summary>Readies a later round from what the earlier ones have left.</summary>
    public Listing Share(Round round)
    {
        foreach (var f in round.Flows)
        {
            var (mean, capacity, isTight) = (tape.Load(rounds.Cells[f].Wanted), default(Wire?), tape.Constant(0));
            foreach (var leg in SliceRounds.Taken(flows[f]))
            {
                var tight = tape.Load(rounds.Contested[leg.Compartment.Slot].IsTight) > 0;
                var (left, expected) = Remainder(f, leg.Compartment.Slot);
                if (left != expected) mean = tight.Select(mean * (expected > 0).Select(left / expected, tape.Constant(0)), mean);
                capacity = Least(capacity, Capacity(leg, left.Max(tape.Constant(0))));
                isTight |= tight;
            }

            var trials = isTight.Select(capacity!.Value, tape.Constant(double.PositiveInfinity));
            stores.AddRange((mean.Min(trials).Min(tape.Constant(plan.Sampler.MaxMean)), rounds.Cells[f].Mean),
                (trials, rounds.Cells[f].Trials));
        }

        return new Listing(tape, stores);
    }

    private static Wire Least(Wire? least, Wire next) => least?.Min(next) ?? next;

    private static Wire Capacity(Leg leg, Wire content)
    {
        var firings = leg.Take == 1 ? content - leg.Give : ((content - leg.Give) / leg.Take).Apply(Op.Floor);
        return leg.Give == 0 ? firings : firings.Max(content.Tape.Constant(0));
    }

    /// <summary>Where the demand is a fixed share of a count, the test is one comparison with a whole number.</summary>
    private static Wire IsTight(Wire content, Wire demand, double margin)
    {
        if (demand.Node.Op != Op.Multiply || demand.Operand(0) != content || margin > LargestSearchedMargin
            || demand.Operand(1).Constant is not (>= 0 and <= 0.25 and var share))
            return content < demand + demand + margin;

        var ample = Math.Floor(margin);
        while (ample < 2 * (ample * share) + margin) ample++;
        return content < ample;
    }

    /// <summary>If no flow makes entities, no stock can pass their number at the start.</summary>
    private double MostInStock()
    {
        var makesEntities = flows.Any(flow => flow.Legs.Sum(leg => leg.Compartment.IsCounted ? leg.Give - leg.Need : 0) > 0);
        if (makesEntities || !plan.Model.Events.IsEmpty || guard == Guard.None) return Limits.Count;
        var stocks = plan.Scope.SlotNames.Skip(1).Where(plan.Scope.IsCounted);
        return Math.Min(stocks.Sum(name => plan.Scope.AtStart(new Reference(name)) ?? Limits.Count), Limits.Count);
    }

    private Wire Content(int slot) => contents.TryGetValue(slot, out var changed) ? changed : tape.Load(states[slot]);

    private IEnumerable<int> Stocks =>
        Enumerable.Range(1, states.Count - 1).Where(slot => plan.Scope.IsCounted(plan.Scope.SlotNames[slot]));

    private int? Integral(RandomFlow flow) =>
        plan.IsIntegrated(flow.Flow) ? plan.Scope.Slot(VaryingRates.Integral(flow.Flow)) : null;

    private Listing Flagged(Wire ordinary, Address horizon, Address trouble)
    {
        if (ordinary.Constant != 1) stores.Add((!ordinary, trouble));

        // Progress is never NaN, so this needs no negation.
        var flag = !ordinary | (Content(Scope.TimeSlot) >= tape.Load(horizon));
        var compiler = new ExprCompiler(tape, plan.Scope) { Slots = Content };
        return new Listing(tape, stores, plan.Model.StopWhen is { } stop ? flag | compiler.Compile(stop) : flag);
    }

    /// <summary>Sets the means. It gives their sum, and a mask of the lanes in which they need no cap and no error.</summary>
    private (Wire Supplied, Wire Sum) Means()
    {
        foreach (var slot in guard == Guard.None ? [] : Stocks) Facts.IsCount(Content(slot));
        var (compiler, timeline) = (new ExprCompiler(tape, plan.Scope) { Slots = Content }, plan.Timeline);
        var share = Content(Scope.TimeSlot).Is(tape.Constant(timeline.SliceCount - 1))
            .Select(tape.Constant(timeline.LastShare), tape.Constant(1));
        var (means, sum, sound) = (new Wire[flows.Length], tape.Constant(0), tape.Constant(1));
        for (var f = 0; f < flows.Length; f++)
        {
            var integral = Integral(flows[f]);
            var scaled = integral is { } slot ? Content(slot) : compiler.CompileRate(flows[f].Flow.Rate, timeline.Step!.Value);
            means[f] = guard == Guard.None ? scaled : Facts.WhileOn(scaled, flows[f], Content);
            if (integral is null) means[f] *= share;
            if (!Facts.IsSound(scaled)) sound &= means[f] >= 0;
            sum += means[f];
            stores.Add((means[f], rounds.Cells[f].Wanted));
        }

        if (!Facts.IsBelow(sum, plan.Sampler.MaxMean)) sound &= sum <= plan.Sampler.MaxMean;
        return (guard == Guard.None ? sound : sound & Supply(means), sum);
    }

    /// <summary>Moves the counts, and gives a mask of the lanes whose stocks are still as they should be.</summary>
    private Wire ApplyCounts()
    {
        contents[Scope.TimeSlot] = Content(Scope.TimeSlot) + 1;
        var counts = new Wire[flows.Length];
        for (var f = 0; f < flows.Length; f++)
        {
            counts[f] = tape.Load(rounds.Cells[f].Count);
            foreach (var leg in guard == Guard.None ? [] : SliceRounds.Taken(flows[f]))
                counts[f] = counts[f].Min(Capacity(leg, Content(leg.Compartment.Slot)));
            foreach (var leg in flows[f].Legs.Where(leg => leg.Need > leg.Give))
                contents[leg.Compartment.Slot] = Content(leg.Compartment.Slot) - counts[f] * (leg.Need - leg.Give);
        }

        for (var f = 0; f < flows.Length; f++)
        {
            foreach (var leg in flows[f].Legs.Where(leg => leg.Give > leg.Need))
                contents[leg.Compartment.Slot] = Content(leg.Compartment.Slot) + counts[f] * (leg.Give - leg.Need);
        }

        if (!plan.Model.Stages.IsEmpty) stores.AddRange(counts.Select((count, f) => (count, rounds.Cells[f].Count)));
        stores.AddRange(contents.Select(pair => (pair.Value, states[pair.Key])));
        var ordinary = (guard == Guard.None ? Stocks : []).Aggregate(tape.Constant(1), (all, slot) => all & (Content(slot) >= 0));
        return AndExact(ordinary);
    }

    /// <summary>Takes out of a mask the lanes in which a stock has passed the limit of exact counts.</summary>
    private Wire AndExact(Wire mask) => MayOverflow().Aggregate(mask, (all, slot) => all & (Content(slot) <= Limits.Count));

    /// <summary>The stocks that could pass the limit of exact counts.</summary>
    private IEnumerable<int> MayOverflow() => Facts.MostInStock < Limits.Count
        ? []
        : flows.SelectMany(flow => flow.Legs).Where(leg => leg.Compartment.IsCounted && leg.Give > leg.Need)
            .Select(leg => leg.Compartment.Slot).Distinct();

    /// <summary>Sets the trials of the first round, and gives a mask of the lanes whose sources can meet their demands.</summary>
    private Wire Supply(Wire[] means)
    {
        var enough = tape.Constant(1);
        var tight = new Dictionary<int, Wire>();
        var takers = flows.SelectMany((flow, f) => SliceRounds.Taken(flow).Select(leg => (Leg: leg, Mean: means[f])));
        foreach (var source in takers.GroupBy(taker => taker.Leg.Compartment.Slot))
        {
            var content = Content(source.Key);
            var demand = source.Aggregate(tape.Constant(0), (sum, taker) => sum + taker.Mean * taker.Leg.Take);
            if (!Facts.IsWithin(demand, content)) enough &= demand <= content;
            foreach (var (leg, mean) in source.Where(taker => taker.Leg.Need > 1)) enough &= mean <= Capacity(leg, content);
            tight[source.Key] = IsTight(content, demand, SliceGuard.Margin * source.Max(taker => taker.Leg.Need));
            if (rounds.Contested.TryGetValue(source.Key, out var cells)) stores.Add((tight[source.Key], cells.IsTight));
        }

        foreach (var f in guard == Guard.Mean ? rounds.All[0].Flows : [])
        {
            if (SliceRounds.Taken(flows[f]).ToArray() is not [_, ..] legs) continue;
            var isTight = legs.Aggregate(tape.Constant(0), (any, leg) => any | tight[leg.Compartment.Slot]);
            var capacity = legs.Aggregate(default(Wire?), (least, leg) =>
                Least(least, Capacity(leg, Content(leg.Compartment.Slot))));
            stores.Add((isTight.Select(capacity!.Value, tape.Constant(double.PositiveInfinity)), rounds.Cells[f].Trials));
        }

        return enough;
    }

    /// <summary>What the flows before this one left of a source, and what they were expected to leave.</summary>
    private (Wire Left, Wire Expected) Remainder(int f, int slot)
    {
        if (!rounds.Before.TryGetValue((f, slot), out var before)) return (Content(slot), Content(slot));
        var (_, leftCell, expectedCell) = rounds.Contested[slot];
        var (left, expected) = rounds.Before.ContainsKey((before, slot))
            ? (tape.Load(leftCell), tape.Load(expectedCell))
            : (Content(slot), Content(slot));
        var take = flows[before].Sources.First(leg => leg.Compartment.Slot == slot).Take;
        left -= tape.Load(rounds.Cells[before].Count) * take;
        expected -= tape.Load(rounds.Cells[before].Wanted) * take;
        stores.AddRange((left, leftCell), (expected, expectedCell));
        return (left, expected);
    }
}
