using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Lanes;
using PoissonPlatform.Kernel.Lowering;
using PoissonPlatform.Kernel.Mechanisms.Flows;
using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Kernel.Mechanisms.Slices;

/// <summary>
/// The rates of the sliced flows, integrated over a slice. Where nothing happens within slices, that is each rate times the
/// step, with its functions of the time read from a table. Otherwise it is gathered from jump to jump.
/// </summary>
internal sealed class SliceMeans(LaneContext lanes, LaneFlow[] flows, Address slice)
{
    private readonly Timeline timeline = lanes.Plan.Timeline;
    private readonly int[] integrals = Array.ConvertAll(flows, flow =>
        lanes.Plan.IsIntegrated(flow.Flow) ? lanes.Plan.Scope.Slot(VaryingRates.Integral(flow.Flow)) : -1);

    // The functions of the time, on a tape of their own, and the column for each one's mean over a slice.
    private readonly Tape own = new();
    private readonly OrderedDictionary<Wire, Address> factors = [];
    private SliceIntegrals? table;
    private Area gathered;

    /// <summary>Whether a rate has a function of the time in it that is integrated here.</summary>
    public bool ReadsTime { get; } = flows.Any(flow => flow.Varies && !lanes.Plan.IsIntegrated(flow.Flow));

    private SliceIntegrals Table => table ??= new SliceIntegrals(timeline, own.Load(new Address(0)), [.. factors.Keys]);

    /// <summary>The share of a step that a lane's present slice takes.</summary>
    public Wire Share(LaneTape tape) =>
        tape[slice].Is(tape.Constant(timeline.SliceCount - 1)).Select(tape.Constant(timeline.LastShare), tape.Constant(1));

    /// <summary>The means of a slice in which nothing jumps.</summary>
    public Wire[] Whole(LaneTape tape) => [.. Rates(tape, part => tape[Column(tape, part)]).Select(rate => rate * Share(tape))];

    /// <summary>Adds what the rates give from now to a later time, which is a share of a step away.</summary>
    public void Gather(LaneTape tape, Wire to, Wire share)
    {
        if (gathered.Count == 0) gathered = lanes.Columns.Add(flows.Length);
        var (now, zero) = (tape.Now, tape.Constant(0));
        Substitution[] nodes = [.. SliceIntegrals.Nodes.Select(node =>
            new Substitution(new Dictionary<Wire, Wire> { [now] = now + (to - now) * node }))];
        Wire Mean(Wire part)
        {
            Column(tape, part);
            return SliceIntegrals.Mean(nodes[0].Of(part).Number, nodes[1].Of(part).Number, nodes[2].Of(part).Number);
        }

        foreach (var (f, rate) in Rates(tape, Mean).Index().Where(rate => integrals[rate.Index] < 0))
            tape[gathered[f]] += tape.Facts.IsSound(rate) ? rate * share : (share > 0).Select(rate * share, zero);
    }

    /// <summary>A mask of the lanes in which the rates that change only by jumps are rates.</summary>
    public Wire AreSound(LaneTape tape) => flows.Where(flow => !flow.Varies && lanes.Plan.Settings.Guard != Guard.None)
        .Select(flow => flow.WhileOn(tape, Scaled(tape, flow))).Where(rate => !tape.Facts.IsSound(rate))
        .Aggregate(tape.Constant(1), (all, rate) => all & rate >= 0 & rate < double.PositiveInfinity);

    /// <summary>The means that have gathered, which it sets to 0 for the next slice.</summary>
    public Wire[] Take(LaneTape tape) => [.. flows.Select((flow, f) =>
    {
        var mean = integrals[f] < 0 ? tape[gathered[f]] : tape[integrals[f]];
        if (integrals[f] < 0) tape[gathered[f]] = tape.Constant(0);
        else tape[integrals[f]] = tape.Constant(0);
        return WhileOn(tape, flow, flow.Varies ? Forgiven(mean) : mean);
    })];

    public void Start(int lane)
    {
        for (var f = 0; f < gathered.Count; f++) lanes.Columns[gathered[f], lane] = 0;
    }

    /// <summary>Gives some lanes the table's row for their present slice, or for one that is so many ahead.</summary>
    [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.AggressiveOptimization)]
    public void LoadRows(int first, int end, int ahead)
    {
        var slices = lanes.Columns.Span(slice, end);
        while (first < end)
        {
            // Lanes mostly keep in step.
            var alike = slices[first..].IndexOfAnyExcept(slices[first]) is > 0 and var other ? other : end - first;
            var row = Table.Means(slices[first] + ahead);
            for (var i = 0; i < row.Length; i++) lanes.Columns.Span(factors.GetAt(i).Value, end).Slice(first, alike).Fill(row[i]);
            first += alike;
        }
    }

    /// <summary>The next time in a lane's slice at which its quadrature must begin anew, or infinity.</summary>
    public double NextBreak(int lane) => Table.NextBreak(lanes.Columns[slice, lane], lanes.TimeOf(lane));

    private static Wire Forgiven(Wire mean) => (mean > -VaryingRates.Slack).Select(mean.Max(mean.Tape.Constant(0)), mean);

    private Wire Scaled(LaneTape tape, LaneFlow flow) => tape.Compiler.CompileRate(flow.Flow.Rate, timeline.Step!.Value);

    private Wire WhileOn(LaneTape tape, LaneFlow flow, Wire rate) =>
        lanes.Plan.Settings.Guard == Guard.None ? rate : flow.WhileOn(tape, rate);

    private Address Column(LaneTape tape, Wire part)
    {
        var copy = new Substitution(new Dictionary<Wire, Wire> { [tape.Now] = own.Load(new Address(0)) }, own).Of(part);
        return factors.TryGetValue(copy, out var column) ? column : factors[copy] = lanes.Columns.Add();
    }

    /// <summary>Each rate times the step, with some mean in place of each function of the time.</summary>
    private Wire[] Rates(LaneTape tape, Func<Wire, Wire> meanOf)
    {
        var (variation, zero, known) = (new Variation(tape.Now, []), tape.Constant(0), new Dictionary<Wire, Wire>());
        Wire Term(Wire part, Wire factor, bool hasBranches)
        {
            if (part.Constant is not null) return factor;
            var mean = known.TryGetValue(part, out var found) ? found : known[part] = meanOf(part);

            // A branch that is not taken may have no value.
            return hasBranches ? (mean.Mask & factor.Mask).Select(factor * mean, zero) : factor * mean;
        }

        return [.. flows.Select((flow, f) =>
        {
            if (integrals[f] >= 0) return zero;
            var rate = Scaled(tape, flow);
            if (!variation.Varies(rate)) return WhileOn(tape, flow, rate);
            bool IsPart(Wire wire) => variation.Of(wire) == Drivers.Time;
            var hasBranches = variation.Varying([rate]).Exists(wire => !IsPart(wire) && wire.Node.Op is Op.Select or Op.KeepIf);
            var sum =
                variation.Separate(rate, IsPart)!.Aggregate(zero, (all, term) => all + Term(term.Key, term.Value, hasBranches));
            return WhileOn(tape, flow, sum);
        })];
    }
}
