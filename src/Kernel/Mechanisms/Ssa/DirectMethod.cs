using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Lanes;
using PoissonPlatform.Kernel.Lowering;
using PoissonPlatform.Kernel.Mechanisms.Flows;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Mechanisms.Ssa;

/// <summary>
/// Gillespie's (1976) direct method: an exponential wait at the total rate, then one flow in proportion to its rate. Rates that
/// change between jumps are thinned (Lewis and Shedler 1979): candidates come at an upper bound on the total, and one that
/// picks a height above the true total does nothing. What is left of a wait carries over when something else comes first.
/// </summary>
internal sealed class DirectMethod : LaneMechanism
{
    /// <summary>With amounts up to this, it takes 1e12 events to pass the limit of exact counts.</summary>
    private const double LargestUnchecked = 1000;

    /// <summary>Stands for a slot in the changes, to number the flow that the calendar must fire.</summary>
    private const int Deferred = -1;

    private readonly LaneContext lanes;
    private readonly LaneFlow[] flows;
    private readonly DrawnAhead numbers;
    private readonly Thinning? thinning;
    private readonly Address deferred;
    private readonly LaneMask defers, hasBadRate, fired;
    private readonly int drawsPerCandidate;
    private readonly bool[] isDeferred;

    // The rates on the round's tape, the rate of candidates, and the time of the next.
    private SsaRates rates = null!;
    private Wire bound = null!, candidate = null!;

    public DirectMethod(LaneContext lanes, LaneFlow[] flows)
    {
        (this.lanes, this.flows, deferred) = (lanes, flows, lanes.Columns.Add());
        thinning = Thinning.For(lanes, [.. flows.Where(flow => flow.Varies).Select(flow => flow.Flow.Rate)]);
        drawsPerCandidate = flows.Length > 1 || thinning is not null ? 2 : 1;
        var sampler = lanes.Template.Streams.Sampler;
        numbers = new DrawnAhead(lanes, "ssa", (streams, waits, picks) =>
        {
            sampler.Exponentials(streams, waits);
            if (drawsPerCandidate > 1) streams.Uniforms(picks);
        });
        (defers, hasBadRate, fired) = (lanes.AddMask(), lanes.AddMask(), lanes.AddMask());
        isDeferred = Array.ConvertAll(flows, flow => flow.IsDrawn || flow.MovesHeld
            || Array.Exists(flow.In(lanes.Template).Legs, leg =>
                leg.Compartment.IsCounted && (leg.Give > LargestUnchecked || flow.HasVaryingAmounts)));
        lanes.Written.UnionWith(flows.SelectMany(flow => flow.Slots));
    }

    public override string Name => "ssa";

    /// <summary>The flows whose firings are made lane by lane.</summary>
    public IEnumerable<LaneFlow> DeferredFlows => flows.Where((_, f) => isDeferred[f]);

    public override void Prepare() => thinning?.Prepare(Rates);

    public override Wire? Due(LaneTape tape)
    {
        (rates, var isSound) = (Rates(tape), tape.Constant(1));
        foreach (var (flow, rate) in flows.Zip(rates.Each))
        {
            if (!flow.Varies && !tape.Facts.IsSound(rate)) isSound &= rate >= 0 & rate < double.PositiveInfinity;
            if (flow.Depleted.Any()) isSound &= flow.HasSoundAmounts(tape);
        }

        tape.Raise(lanes.Trouble, !isSound);
        if (thinning is LevelThinning) return thinning.Horizon(tape);
        Propose(tape, thinning?.Bound(tape, rates, null) ?? rates.Total);
        return thinning is null ? candidate : candidate.Min(thinning.Horizon(tape));
    }

    public override Wire? DueWithin(LaneTape tape, LevelStep step)
    {
        if (thinning is not LevelThinning levels) return null;
        Propose(tape, levels.Bound(tape, rates, step));
        return levels.IsLoose.Select(tape.Now, candidate);
    }

    public override void Elapse(LaneTape tape, Wire to)
    {
        if (thinning is null && !lanes.HasSeveralClocks) return;
        thinning?.Elapse(tape, to, bound);
        var used = (to - tape.Now) * bound;
        if (!tape.Facts.IsSound(bound)) used = (to > tape.Now).Select(used, tape.Constant(0));
        tape[numbers.First] = (tape[numbers.First] - used).Max(tape.Constant(0));
    }

    public override void Fire(LaneTape tape, Wire fires)
    {
        if (thinning is not null) rates = Rates(tape);
        var height = tape[numbers.Second] * bound;
        var proposes = fires = thinning is null ? fires : fires & tape.Now >= candidate;
        tape.Raise(numbers.Used, proposes);
        if (thinning is not null)
        {
            var isFinite = tape.Facts.IsSound(rates.Total) ? tape.Constant(1) : rates.Total < double.PositiveInfinity;
            var isBad = thinning.HasMoved & !(rates.Lowest >= -VaryingRates.Slack & isFinite);
            tape.Attend(hasBadRate, isBad);
            fires &= height < rates.Total & !isBad;
            thinning.Fire(tape, proposes & !fires);
            tape.Raise(fired, KernelMetrics.Instruments is null ? tape.Constant(0) : fires);
        }

        Apply(tape, fires, f => rates.Sums[f - 1] <= height);
    }

    public override void AfterRound()
    {
        var candidates = numbers.Renew();
        Done.Draws += candidates * drawsPerCandidate;
        if (thinning is null) Done.Events += candidates;
        else
        {
            thinning.AfterRound();
            fired.Trim(lanes.Live);
            Done.Events += fired.Count();
            fired.Clear();
        }
    }

    public override void Start(int lane)
    {
        numbers.Start(lane);
        thinning?.Start(lane);
    }

    public override void Branch(int lane) => numbers.Start(lane);

    public override void Attend(int lane, ReplicationState replication)
    {
        if (hasBadRate.Has(lane)) RefuseRates(replication);
        if (defers.Has(lane)) flows[(int)lanes.Columns[deferred, lane] - 1].In(replication).Fire();
    }

    public override void Explain(int lane, ReplicationState replication)
    {
        double total = 0;
        foreach (var flow in flows.Where(flow => !flow.Varies).Select(flow => flow.In(replication)))
            total += flow.Effective(flow.Rate());
        if (!double.IsFinite(total) || thinning?.Recover(lane) == false) RefuseRates(replication);
    }

    public override bool IsIdle(int lane, ReplicationState replication) =>
        Array.TrueForAll(flows, flow => flow.IsIdle(replication));

    private void Propose(LaneTape tape, Wire rate)
    {
        (bound, candidate) = (rate, tape.Now + tape[numbers.First] / rate);
        var (isSound, never) = (tape.Facts.IsSound(rate), tape.Constant(double.PositiveInfinity));
        if (isSound && !lanes.HasSeveralClocks) return;
        if (!isSound) tape.Raise(lanes.Trouble, !(rate < never));

        // A rate of -0, or a wait that is used up to the last bit at a rate of 0, means never.
        candidate = tape.Raised(lanes.Trouble) is { Constant: null } trouble
            ? (candidate >= tape.Now & !trouble).Select(candidate, never)
            : candidate.Min(never);
    }

    private SsaRates Rates(LaneTape tape)
    {
        if (thinning is not null && lanes.Plan.Timeline is { IsEndless: false } timeline)
            tape.Facts.Limit(tape.Now, (timeline.Start, Instant.Latest(timeline.End)));
        var (zero, compiler) = (tape.Constant(0), tape.Compiler);
        var each = Array.ConvertAll(flows, flow => flow.WhileOn(tape, compiler.CompileRate(flow.Flow.Rate)));
        var (sums, total, lowest) = (new Wire[flows.Length], zero, zero);
        for (var f = 0; f < flows.Length; f++)
        {
            var mayDip = flows[f].Varies && !tape.Facts.IsSound(each[f]);
            sums[f] = total += mayDip ? zero.Max(each[f]) : each[f];
            if (mayDip) lowest = lowest.Min(each[f]);
        }

        return new SsaRates(each, sums, lowest);
    }

    /// <summary>Records what the chosen flow changes, or leaves its number for <see cref="Attend"/>.</summary>
    private void Apply(LaneTape tape, Wire fires, Func<int, Wire> reached)
    {
        var (changes, varying) = (new (int, double)[flows.Length][], new List<(int Slot, Wire Change)>());
        foreach (var (f, flow) in flows.Index())
        {
            var moved = flow.Legs(tape).Select(leg => (leg.Slot, Change: leg.Give - leg.Need))
                .Where(leg => leg.Change.Constant != 0).ToList();
            changes[f] = isDeferred[f] ? [(Deferred, f + 1)]
                : flow.HasVaryingAmounts ? [] : [.. moved.Select(leg => (leg.Slot, leg.Change.Constant!.Value))];
            if (isDeferred[f] || !flow.HasVaryingAmounts) continue;

            var isChosen = fires & (f == 0 ? fires : reached(f)) & (f + 1 == flows.Length ? fires : !reached(f + 1));
            var isSound = flow.HasSoundAmounts(tape);
            varying.AddRange(moved.Select(leg => (leg.Slot, (isChosen & isSound).Select(leg.Change, tape.Constant(0)))));
            varying.Add((Deferred, (isChosen & !isSound).Select(tape.Constant(f + 1), tape.Constant(0))));
        }

        var number = tape.Constant(0);
        foreach (var (slot, change) in ChosenChanges.Of(changes, reached, fires).Concat(varying))
        {
            if (slot == Deferred) number += change;
            else tape[slot] += change;
        }

        if (number.Constant is null) tape[deferred] = number;
        tape.Attend(defers, number > 0);
    }

    private void RefuseRates(ReplicationState replication)
    {
        foreach (var flow in flows.Select(flow => flow.In(replication)))
        {
            if (flow.Rate() is not (>= -VaryingRates.Slack and < double.PositiveInfinity) and var rate) flow.Effective(rate);
        }

        if (!double.IsFinite(flows.Sum(flow => flow.In(replication).Rate())))
            throw replication.Fail("the rates of the flows add up to infinity");
        var varying = string.Join(", ", flows.Where(flow => flow.Varies).Select(flow => flow.Site.Title));
        throw replication.Fail($"no upper bound can be found for the rate of {varying}, as if it were about to divide by 0");
    }
}

/// <summary>The rates of the SSA flows on a tape.</summary>
/// <param name="Each">Each one's, or 0 if it is off.</param>
/// <param name="Sums">Their running sums.</param>
/// <param name="Lowest">The least of 0 and those that change between jumps.</param>
internal sealed record SsaRates(Wire[] Each, Wire[] Sums, Wire Lowest)
{
    public Wire Total => Sums[^1];
}
