using System.Runtime.CompilerServices;
using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Lanes;
using PoissonPlatform.Kernel.Mechanisms.Flows;
using PoissonPlatform.Kernel.Persistence;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Mechanisms.Stages;

/// <summary>
/// The stages whose members come and go only at slice ends, each held for all lanes by one <see cref="DelayColumns"/>. They act
/// after the sliced flows, so a member who leaves at the end of a slice was there for all of that slice's draws.
/// </summary>
internal sealed class BufferColumns : LaneMechanism
{
    /// <summary>With buffers longer than this, one for each lane would take too much memory.</summary>
    private const double MostCells = 4096;

    private const int MostStages = 256;

    private readonly LaneContext lanes;
    private readonly Address slice;
    private readonly Buffer[] buffers;
    private readonly Transfers transfers;
    private readonly LaneMask arrivesAgain, overflows;
    private LaneRoutine? evaluate;
    private LaneRoutine handOn = null!;

    /// <param name="lanes">The block.</param>
    /// <param name="stages">What <see cref="Choose"/> gave.</param>
    /// <param name="slice">The number of slices that each lane has finished.</param>
    public BufferColumns(LaneContext lanes, IEnumerable<Realised> stages, Address slice)
    {
        (this.lanes, this.slice, transfers) = (lanes, slice, new Transfers(lanes));
        (arrivesAgain, overflows) = (lanes.AddMask(), lanes.AddMask());
        buffers =
            [.. stages.OrderBy(stage => stage.Stage.Name, StringComparer.Ordinal).Select(stage => new Buffer(lanes, stage))];
    }

    public override string Name => "stages";

    /// <summary>
    /// The stages that can be held in columns: those that only sliced flows and other such stages fill and drain.
    /// </summary>
    public static Dictionary<string, Realised> Choose(Plan plan, bool hasSlices)
    {
        var (model, realisations) = (plan.Model, new Realisations(plan));
        if (!hasSlices || !model.Processes.IsEmpty || model.Stages.Length > MostStages) return [];
        HashSet<string?> moved =
        [
            .. model.Flows.Where(flow => flow.Timing != FlowTiming.Poisson || RandomFlow.HasDraws(flow))
                .SelectMany(flow => flow.Sources.Concat(flow.Targets)).Select(term => term.State),
            .. model.Events.SelectMany(e => e.Actions).SelectMany(action => action.Ends()),
            .. model.Queues.SelectMany(queue => new[] { queue.Target, queue.Overflow, queue.Impatient }),
        ];
        var chosen = model.Stages
            .Where(stage => !moved.Contains(stage.Name) && plan.Scope.Find(LoweredChain.Name(stage.Name, 0)) is null)
            .Select(realisations.Of)
            .Where(stage => stage is { Form: Timetable { CreateColumns: not null }, Typical: not null }
                && Cells(stage, plan) <= MostCells)
            .ToDictionary(stage => stage.Stage.Name);
        while (model.Stages.Any(stage => !chosen.ContainsKey(stage.Name) && stage.Target is { } target && chosen.Remove(target)))
            continue;
        return chosen;
    }

    /// <summary>The steps in a typical long stay.</summary>
    public static double Cells(Realised stage, Plan plan) =>
        stage.Stay.Law.Quantile(stage.Typical, Admissions.NearlyAll) / plan.Timeline.Step!.Value;

    public override void Prepare()
    {
        handOn = lanes.Compile(HandOn);
        if (Array.TrueForAll(buffers, buffer => buffer.Varying.Count == 0)) return;
        evaluate = lanes.Compile(tape =>
        {
            tape.AssumeTime(lanes.Plan.Timeline.SliceEnd(tape[slice]));
            foreach (var buffer in buffers)
            {
                for (var i = 0; i < buffer.Varying.Count; i++)
                    tape[buffer.Varying[i]] = tape.Compiler.Compile(buffer.Stay.Values[i]);
            }
        });
    }

    public override Wire? Due(LaneTape tape) => null;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AfterSlice()
    {
        var (columns, live) = (lanes.Columns, lanes.Live);
        foreach (var buffer in buffers)
        {
            if (buffer.IsDrawnFrom)
                buffer.Members.Withdraw(columns.Span(buffer.Left, live), lanes.Template.Streams.Sampler,
                    buffer.Withdrawals.First(lanes.Vectors).Slice(0, live));
            buffer.Members.Advance(columns.Span(buffer.Leaving, live));
        }

        Settle(0, live);
        Done.Steps += live;
    }

    public override void Start(int lane)
    {
        var hasMembers = false;
        foreach (var buffer in buffers)
        {
            buffer.Members.Clear(lane);
            hasMembers |= (lanes.Columns[buffer.Arrived, lane] = lanes.Columns[lanes.States[buffer.Slot], lane]) > 0;
        }

        transfers.Start(lane);
        if (!hasMembers) return;
        Settle(lane, 1);
        transfers.Attend(lane, lanes.Load(lane).Replication);
        lanes.Store(lane);
    }

    public override void Attend(int lane, ReplicationState replication)
    {
        transfers.Attend(lane, replication);
        if (!overflows.Has(lane)) return;
        foreach (var buffer in buffers) replication.Compartment(buffer.Target ?? buffer.Slot).CheckLimit();
    }

    public override bool IsIdle(int lane, ReplicationState replication) =>
        Array.TrueForAll(buffers, buffer => replication.Values[buffer.Slot] == 0);

    public override void Branch(int lane)
    {
        foreach (var buffer in buffers) buffer.Members.Branch(lane);
    }

    public override void Move(int from, int to)
    {
        foreach (var buffer in buffers) buffer.Members.Move(from, to);
    }

    public override void SaveOrRestore(int lane, Snapshot snapshot)
    {
        foreach (var buffer in buffers)
        {
            List<double> saved = snapshot.IsRestoring ? [] : [.. buffer.Members.Save(lane)];
            snapshot.SaveOrRestore(saved);
            if (snapshot.IsRestoring) buffer.Members.Restore(lane, [.. saved]);
        }
    }

    /// <summary>Admits who has arrived, and hands on who leaves, until nobody is left to admit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Settle(int first, int count)
    {
        for (var turn = 0; ; turn++)
        {
            Run(evaluate, first, count);
            foreach (var buffer in buffers) buffer.Admit(first, count, slice);
            Run(handOn, first, count);
            lanes.Collect();
            arrivesAgain.Trim(first + count);
            if (arrivesAgain.IsEmpty) return;
            var circling = arrivesAgain.Take(lanes.Listed);
            if (turn < Limits.Cascade) continue;
            foreach (var lane in circling)
            {
                Array.Find(buffers, buffer => lanes.Columns[buffer.Arrived, lane] > 0)!.Fail(lane, slice,
                    "is part of an endless cascade: members have gone from stage to stage "
                    + $"{Limits.Cascade} times at one instant");
                foreach (var buffer in buffers) lanes.Columns[buffer.Arrived, lane] = 0;
            }
        }
    }

    private static void Run(LaneRoutine? routine, int first, int count)
    {
        if (count == 1) routine?.RunLane(first);
        else routine?.Run();
    }

    private void HandOn(LaneTape tape)
    {
        var (timeline, zero) = (lanes.Plan.Timeline, tape.Constant(0));

        // A last slice that the end cuts short does not reach the next cell.
        var isShort = timeline.LastShare < 1 ? tape[slice] >= timeline.SliceCount : zero;
        var leaving = Array.ConvertAll(buffers, buffer => isShort.Select(zero, tape[buffer.Leaving]) + tape[buffer.Passing]);
        foreach (var buffer in buffers)
            tape[buffer.Arrived] = tape[buffer.Left] = tape[buffer.Leaving] = tape[buffer.Passing] = zero;
        foreach (var (buffer, members) in buffers.Zip(leaving))
        {
            tape[buffer.Slot] -= members;
            if (buffer.Target is not { } target) continue;
            transfers.Give(tape, target, members);
            if (lanes.MostInStock >= Limits.Count && lanes.IsCount(target)) tape.Attend(overflows, tape[target] > Limits.Count);
        }

        foreach (var buffer in buffers) tape.Raise(arrivesAgain, tape[buffer.Arrived] > 0);
    }

    private sealed class Buffer
    {
        private readonly LaneContext lanes;
        private readonly Realised realised;
        private readonly LaneStreams stays;
        private readonly double[] values;
        private Address slice;

        public Buffer(LaneContext lanes, Realised realised)
        {
            var (columns, scope, stage) = (lanes.Columns, lanes.Plan.Scope, realised.Stage);
            (this.lanes, this.realised, Slot) = (lanes, realised, scope.Slot(stage.Name));
            Target = stage.Target is { } name ? scope.Slot(name) : null;
            (Arrived, Left) = lanes.Turnover[Slot] = (columns.Add(), columns.Add());
            (Leaving, Passing) = (columns.Add(), columns.Add());
            (stays, Withdrawals) = (new(lanes, Site.Of(stage, "stays").Key), new(lanes, Site.Of(stage, "withdrawals").Key));
            IsDrawnFrom = lanes.Plan.Model.Flows.Any(flow => flow.Sources.Any(term => term.State == stage.Name));
            Varying = columns.Add(Stay.Values.All(value => scope.Constant(value) is not null) ? 0 : Stay.Values.Length);
            values = Varying.Count == 0 ? realised.Typical! : new double[Varying.Count * lanes.Capacity];
        }

        public DelayColumns Members => field ??= ((Timetable)realised.Form).CreateColumns!(
            new DelayBlock(lanes.Capacity, lanes.Plan.Timeline.Start, lanes.Plan.Timeline.Step!.Value) { Refuse = Refuse });

        public Stay Stay => realised.Stay;

        public int Slot { get; }

        public int? Target { get; }

        public bool IsDrawnFrom { get; }

        public LaneStreams Withdrawals { get; }

        /// <summary>The law's values, unless they are constants.</summary>
        public Area Varying { get; }

        public Address Arrived { get; }

        public Address Left { get; }

        /// <summary>Those whose stay ends with this slice.</summary>
        public Address Leaving { get; }

        /// <summary>Those who leave as they arrive.</summary>
        public Address Passing { get; }

        public void Admit(int first, int count, Address slices)
        {
            var (columns, arity) = (lanes.Columns, Varying.Count);
            var arrivals = columns.Span(Arrived, first + count)[first..];
            slice = slices;
            for (var i = 0; i < count && arity > 0; i++)
            {
                for (var k = 0; k < arity; k++) values[i * arity + k] = columns[Varying[k], first + i];
                if (arrivals[i] == 0 || Stay.Law.Refuse(values.AsSpan(i * arity, arity)) is not { } refusal) continue;
                Refuse(first + i, refusal);
                arrivals[i] = 0;
            }

            Members.Admit(first, arrivals, arity == 0 ? values : values.AsSpan(0, count * arity), lanes.Template.Streams.Sampler,
                stays.First(lanes.Vectors).Slice(first, count), columns.Span(Passing, first + count)[first..]);
        }

        public void Fail(int lane, Address slices, string predicate)
        {
            lanes.TimeOf(lane) = lanes.Plan.Timeline.SliceEnd(lanes.Columns[slices, lane]);
            lanes.Fail(lane, lanes.Load(lane).Replication.Fail($"{Site.Of(realised.Stage)} {predicate}", realised.Stage.Place));
        }

        private void Refuse(int lane, string cause) =>
            Fail(lane, slice, $"cannot keep its members for {realised.Stage.Sojourn}: {cause}");
    }
}
