using System.Runtime.CompilerServices;
using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Lanes;
using PoissonPlatform.Kernel.Mechanisms.Flows;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Mechanisms.Slices;

/// <summary>Draws a lane's counts in another way than by the sampler.</summary>
internal interface ISliceDraw
{
    void Draw(int lane, FlowCells[] cells);
}

/// <summary>
/// Poisson simulation: at the end of each slice, each flow makes one draw whose mean is its rate over the slice. A lane that
/// comes to the end of its slice waits there, and all then <see cref="Draw"/> together.
/// </summary>
internal sealed class SlicedFlows : LaneMechanism
{
    private const int MostCompiledAtOnce = 16;

    private readonly LaneContext lanes;
    private readonly Timeline timeline;
    private readonly LaneFlow[] flows;
    private readonly ISliceDraw? micro;
    private readonly DrawGroups groups;
    private readonly SliceGuard guard;
    private readonly SliceMeans means;
    private readonly AntitheticDraw?[] antithetic;
    private readonly LaneMask needsCap, isUnusual, isAtBreak;

    // The ends of the present slice, and of the piece of it on which the functions of the time are smooth.
    private Address start, end, pieceEnd;
    private LaneRoutine? ready;
    private LaneRoutine?[] shares = [];

    public SlicedFlows(LaneContext lanes, LaneFlow[] flows, ISliceDraw? micro)
    {
        (this.lanes, this.flows, this.micro, timeline, Slice) = (lanes, flows, micro, lanes.Plan.Timeline, lanes.Columns.Add());
        (groups, means, Transfers) = (new DrawGroups(lanes, flows), new SliceMeans(lanes, flows, Slice), new Transfers(lanes));
        guard = new SliceGuard(lanes, flows, groups);
        antithetic = flows.All(flow => flow.Flow.Coupling is null) ? []
            : Array.ConvertAll(flows, flow => flow.Flow.Coupling is null ? null : new AntitheticDraw(lanes, flow.Flow));
        (needsCap, isUnusual, isAtBreak) = (lanes.AddMask(), lanes.AddMask(), lanes.AddMask());
        lanes.Written.UnionWith(flows.SelectMany(flow => flow.Slots));

        bool IsHeld(Term term) => lanes.Plan.Scope[term.State] is Stage or ServiceQueue;
        if (lanes.Plan.Settings.Guard == Guard.None && Array.Find(flows, flow => flow.Flow.Sources.Any(IsHeld)) is { } draining)
            throw new ModelException($"{draining.Site} draws from a stage or queue, which cannot go negative. Use --guard clamp.",
                draining.Flow.Place);
    }

    public override string Name => "slices";

    public IReadOnlyList<LaneFlow> Flows => flows;

    /// <summary>The number of slices that a lane has finished.</summary>
    public Address Slice { get; }

    /// <summary>The lanes that wait at the end of their slice.</summary>
    public Wire Waits { get; private set; } = null!;

    private Transfers Transfers { get; }

    private bool IsTimed => ready is not null;

    /// <summary>
    /// Readies a slice in which nothing else happens, and gives a mask of the lanes in which nothing ever will.
    /// </summary>
    public Wire ReadyWhole(LaneTape tape)
    {
        var whole = means.Whole(tape);
        tape.Raise(needsCap, !guard.Ready(tape, whole));
        var canIdle = !means.ReadsTime && lanes.Turnover.Count == 0
            && lanes.Plan is { Model.StopWhen: null, Settings.Guard: not Guard.None };
        return canIdle ? whole.Aggregate((a, b) => a + b).Is(tape.Constant(0)) & !tape.Raised(needsCap) : tape.Constant(0);
    }

    public override Wire? Due(LaneTape tape)
    {
        if (end == default) (start, end, pieceEnd) = (lanes.Columns.Add(), lanes.Columns.Add(), lanes.Columns.Add());
        tape.Raise(lanes.Trouble, !means.AreSound(tape));
        return means.ReadsTime ? tape[end].Min(tape[pieceEnd]) : tape[end];
    }

    public override void Elapse(LaneTape tape, Wire to)
    {
        // A whole slice has the share 1, whatever the rounding of its ends.
        Wire Share(Wire time) => (time >= tape[end]).Select(means.Share(tape), (time - tape[start]) * (1 / timeline.Step!.Value));
        means.Gather(tape, to, (Share(to) - Share(tape.Now)).Max(tape.Constant(0)));
    }

    public override void Fire(LaneTape tape, Wire fires)
    {
        Waits = means.ReadsTime ? fires & tape.Now >= tape[end] : fires;
        if (means.ReadsTime) tape.Raise(isAtBreak, fires & !Waits);
    }

    /// <summary>Compiles what comes before the draws. Within a round the means gather, so that must be recorded first.</summary>
    public void PrepareDraws(bool hasRounds)
    {
        if (hasRounds) ready = lanes.Compile(tape => tape.Raise(needsCap, !guard.Ready(tape, means.Take(tape))));
        shares = [.. groups.All.Select((group, g) => g == 0
            ? null
            : lanes.Compile(tape => guard.Share(tape, group), isLazy: g > MostCompiledAtOnce))];
    }

    /// <summary>Moves the counts that are drawn: all flows take before any gives.</summary>
    public void Apply(LaneTape tape)
    {
        var (legs, counts) = (Array.ConvertAll(flows, flow => flow.Legs(tape)), new Wire[flows.Length]);
        var left = new Dictionary<int, Wire>();
        Wire Content(int slot) => left.TryGetValue(slot, out var content) ? content : tape[slot];
        for (var f = 0; f < flows.Length; f++)
        {
            counts[f] = guard.Clamp(tape[groups.Cells[f].Count], legs[f], Content);
            foreach (var leg in legs[f].Where(leg => leg.Loss.Constant != 0))
            {
                left[leg.Slot] = Content(leg.Slot) - counts[f] * leg.Loss;
                Transfers.Take(tape, leg.Slot, counts[f] * leg.Loss);
            }
        }

        for (var f = 0; f < flows.Length; f++)
        {
            if (flows[f].IsDrawn) Transfers.Fire(tape, flows[f], counts[f]);
            foreach (var leg in legs[f].Where(leg => leg.Gain.Constant != 0))
                Transfers.Give(tape, leg.Slot, counts[f] * leg.Gain, flows[f]);
        }

        var stocks = legs.SelectMany(all => all).Where(leg => leg.Compartment.IsCounted).ToList();
        foreach (var slot in stocks.Where(leg => leg.Gain.Constant != 0 && lanes.MostInStock >= Limits.Count)
            .Select(leg => leg.Slot).Distinct())
            tape.Attend(isUnusual, tape[slot] > Limits.Count);
        foreach (var slot in stocks.Where(_ => lanes.Plan.Settings.Guard == Guard.None).Select(leg => leg.Slot).Distinct())
            tape.Attend(isUnusual, tape[slot] < 0);

        tape[Slice] += 1;
        if (IsTimed) (tape[start], tape[end]) = (tape[end], timeline.SliceEnd(tape[Slice] + 1));
    }

    /// <summary>Sets the trials of the flows that nothing limits, once the columns exist.</summary>
    public void Clear()
    {
        foreach (var group in groups.All) lanes.Columns.Span(group.Trials, lanes.Vectors).Fill(double.PositiveInfinity);
    }

    /// <summary>Draws the counts of every lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw()
    {
        ready?.Run();
        if (!needsCap.IsEmpty) Cap();
        var (sampler, columns, vectors) = (lanes.Template.Streams.Sampler, lanes.Columns, lanes.LiveVectors);
        for (var g = 0; g < shares.Length && micro is null; g++)
        {
            var group = groups.All[g];
            shares[g]?.Run();
            sampler.Counts(group.Streams.First(vectors), columns.Span(group.Means, vectors), columns.Span(group.Trials, vectors),
                columns.Span(group.Counts, vectors));
            if (antithetic.Length > 0) Mirror(group);
        }

        if (micro is not null) DrawOneByOne();
        if (means.ReadsTime && !IsTimed) means.LoadRows(0, lanes.Live, ahead: 1);
        (Done.Steps, Done.Draws) = (Done.Steps + lanes.Live, Done.Draws + lanes.Live * flows.Length);
    }

    public override void AfterRound()
    {
        if (!means.ReadsTime || isAtBreak.IsEmpty) return;
        isAtBreak.Trim(lanes.Live);
        foreach (var lane in isAtBreak.Take(lanes.Listed)) lanes.Columns[pieceEnd, lane] = means.NextBreak(lane);
    }

    public override void AfterSlice()
    {
        if (!means.ReadsTime || !IsTimed) return;
        Span<double> slices = lanes.Columns.Span(Slice, lanes.Live), ends = lanes.Columns.Span(pieceEnd, lanes.Live);
        for (var lane = 0; lane < slices.Length; lane++)
            ends[lane] = lane > 0 && slices[lane] == slices[lane - 1] ? ends[lane - 1] : means.NextBreak(lane);
    }

    public override void Start(int lane)
    {
        var columns = lanes.Columns;
        columns[Slice, lane] = 0;
        Transfers.Start(lane);
        if (!IsTimed)
        {
            if (means.ReadsTime) means.LoadRows(lane, lane + 1, ahead: 0);
            return;
        }

        (columns[start, lane], columns[end, lane]) = (timeline.Start, timeline.SliceEnd(1));
        if (means.ReadsTime) columns[pieceEnd, lane] = means.NextBreak(lane);
        means.Start(lane);
    }

    public override void Attend(int lane, ReplicationState replication)
    {
        Transfers.Attend(lane, replication);
        if (isUnusual.Has(lane)) CheckStocks(lane, replication);
    }

    public override void Explain(int lane, ReplicationState replication)
    {
        foreach (var flow in flows.Where(flow => !flow.Varies && lanes.Plan.Settings.Guard != Guard.None)
            .Select(flow => flow.In(replication)))
            flow.Effective(flow.Rate() * timeline.Step!.Value, timeline.Step.Value);
    }

    public override bool IsIdle(int lane, ReplicationState replication) =>
        lanes.Plan.Settings.Guard == Guard.None
            ? Array.TrueForAll(flows, flow => !flow.Varies && flow.In(replication).Rate() <= 0)
            : Array.TrueForAll(flows, flow => flow.IsIdle(replication));

    private void CheckStocks(int lane, ReplicationState replication)
    {
        isUnusual.Remove(lane);
        foreach (var stock in flows.SelectMany(flow => flow.In(replication).Legs).Select(leg => leg.Compartment).Distinct())
        {
            stock.CheckLimit();
            if (stock is { IsCounted: true, Content: < 0 })
                replication.Incidents.Note(Incident.NegativeStock, lanes.Plan.Scope.SlotNames[stock.Slot]);
        }
    }

    private void Cap()
    {
        foreach (var lane in needsCap.Take(lanes.Listed))
        {
            try
            {
                if (lane < lanes.Live)
                {
                    var slice = lanes.Columns[Slice, lane];
                    if (!IsTimed) lanes.TimeOf(lane) = timeline.SliceEnd(slice);
                    guard.Cap(lane, timeline.Step!.Value * (slice == timeline.SliceCount - 1 ? timeline.LastShare : 1));
                    continue;
                }
            }
            catch (SimulationException failure)
            {
                lanes.Fail(lane, failure);
            }

            // The sampler must be able to draw for a lane that holds no replication.
            foreach (var cells in groups.Cells)
                (lanes.Columns[cells.Wanted, lane], lanes.Columns[cells.Trials, lane]) = (0, double.PositiveInfinity);
        }
    }

    private void Mirror(DrawGroup group)
    {
        foreach (var f in group.Flows)
        {
            var (columns, cells) = (lanes.Columns, groups.Cells[f]);
            for (var lane = 0; lane < lanes.Live && antithetic[f] is { } mirrored; lane++)
                columns[cells.Count, lane] = mirrored.Count(lane, columns[cells.Mean, lane], columns[cells.Trials, lane]);
        }
    }

    private void DrawOneByOne()
    {
        for (var lane = 0; lane < lanes.Live; lane++)
        {
            try
            {
                if (!IsTimed) lanes.TimeOf(lane) = timeline.SliceEnd(lanes.Columns[Slice, lane] + 1);
                micro!.Draw(lane, groups.Cells);
            }
            catch (SimulationException failure)
            {
                lanes.Fail(lane, failure);
            }
        }
    }
}
