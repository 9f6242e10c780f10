using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Lanes;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Mechanisms.Events;

/// <summary>
/// The events whose times are the same in every replication, and that nothing else at those instants can depend on the order
/// of. Noise, <c>step</c> and <c>pulse</c> are among them. Their actions run under a mask.
/// </summary>
internal sealed class Timers : LaneMechanism
{
    private const int MostDrawnAhead = 32;

    private readonly LaneContext lanes;
    private readonly Timer[] timers;
    private readonly Address due, hasTurn;
    private readonly LaneMask arrived, refused;
    private readonly List<DrawnAhead> ahead = [];
    private LaneRoutine act = null!;

    public Timers(LaneContext lanes, List<(ModelEvent Event, Site Site)> events)
    {
        (this.lanes, due, hasTurn) = (lanes, lanes.Columns.Add(), lanes.Columns.Add());
        (arrived, refused) = (lanes.AddMask(), lanes.AddMask());
        timers = [.. events.Select(e => new Timer(lanes, e.Event, e.Site))];
        act = lanes.Compile(Act, isLazy: true);
    }

    public override string Name => "events";

    /// <summary>How many of the first events can be timers.</summary>
    public static int Leading(Plan plan, ModelEvent[] events)
    {
        if (Array.Exists(events, e => e.Precedence is not null)) return 0;
        var conditions = events.Select(e => e.Trigger).OfType<When>().Select(trigger => trigger.Condition).ToList();
        bool IsFixed(Expr? time) =>
            time is null || (!time.Contains(node => node is Draw) && plan.Scope.Constant(time) is not null);
        bool IsWatched(HashSet<string?> changed) => conditions.Count > 0
            && conditions.Exists(
                Dependence.Through(plan.Model, node => node is Reference read && changed.Contains(read.Name)).Holds);
        return events.TakeWhile(e => e.Delay is null
            && (e.Trigger is At at ? IsFixed(at.Time) : e.Trigger is Every all && IsFixed(all.Interval) && IsFixed(all.From))
            && !IsWatched([.. e.Actions.SelectMany(action => action.Ends())])).Count();
    }

    public override Wire? Due(LaneTape tape) => tape[due].Max(tape.Now);

    public override void Fire(LaneTape tape, Wire fires)
    {
        tape[hasTurn] = fires;
        tape.Raise(arrived, fires);
    }

    public override void AfterRound()
    {
        arrived.Trim(lanes.Live);
        if (arrived.IsEmpty) return;
        Done.Events += arrived.Count();
        act.Run(arrived.Vectors());
        arrived.Clear();
        foreach (var numbers in ahead) numbers.Renew();
        refused.Trim(lanes.Live);
        foreach (var lane in refused.Take(lanes.Listed)) Refuse(lane);
    }

    public override void Start(int lane)
    {
        var next = double.PositiveInfinity;
        foreach (var timer in timers)
        {
            (lanes.Columns[timer.Turn, lane], lanes.Columns[timer.Due, lane]) = (timer.FirstTurn, timer.FirstTime);
            next = Math.Min(next, timer.FirstTime);
        }

        (lanes.Columns[due, lane], lanes.Columns[hasTurn, lane]) = (next, 0);
        Branch(lane);
    }

    public override void Branch(int lane)
    {
        foreach (var numbers in ahead) numbers.Start(lane);
    }

    public override bool IsIdle(int lane, ReplicationState replication) => double.IsPositiveInfinity(lanes.Columns[due, lane]);

    private void Act(LaneTape tape)
    {
        var (turn, never) = (tape[hasTurn].Mask, tape.Constant(double.PositiveInfinity));
        var next = never;
        foreach (var timer in timers)
        {
            var fires = turn & tape[timer.Due] <= Instant.Latest(tape.Now);
            var (compiler, draws) = (tape.CompilerOn(slot => tape[slot]), 0);
            compiler.Draws = (draw, wanted, inner) => Draw(tape, timer.Site, draws++, draw, wanted & fires, inner);
            Wire[] values = [.. timer.Event.Actions.Select(action => compiler.Compile(action.Value()).Number)];
            var isSound = timer.Event.Actions.Zip(values, (action, value) => Apply(tape, action, value, fires))
                .Aggregate(tape.Constant(1), (all, each) => all & each);
            tape.Raise(refused, fires & !isSound);
            if (isSound.Constant != 1) tape[timer.IsRefused] = fires & !isSound;
            for (var i = 0; i < values.Length && isSound.Constant != 1; i++) tape[timer.Values[i]] = values[i];

            if (timer.Times is not null) tape[timer.Turn] += fires;
            tape[timer.Due] = fires.Select(timer.Times?.At(tape[timer.Turn]) ?? never, tape[timer.Due]);
            next = next == never ? tape[timer.Due] : next.Min(tape[timer.Due]);
        }

        (tape[due], tape[hasTurn]) = (next, tape.Constant(0));
    }

    /// <summary>
    /// Records an action as <see cref="PlannedEvent.Apply"/> does it, and gives a mask of where it can be done.
    /// </summary>
    private Wire Apply(LaneTape tape, EventAction action, Wire value, Wire fires)
    {
        var ends = Array.ConvertAll(action.Ends(), name => name is null ? -1 : lanes.Plan.Scope.Slot(name));
        var counted = Array.ConvertAll(action.Ends(), name => name is not null && lanes.Plan.Scope.IsCounted(name));
        if (action is Move && counted[0]) value = tape[ends[0]].Max(tape.Constant(0)).Min(value);
        var (amount, isSound) = action is Assignment && !counted[0]
            ? (value, tape.Constant(1))
            : Counts.Accept(value, counted.Contains(true));
        fires &= isSound;
        if (action is Assignment)
        {
            tape[ends[0]] = fires.Select(amount, tape[ends[0]]);
            return isSound;
        }

        if (ends[0] >= 0) tape[ends[0]] -= fires.Select(amount, tape.Constant(0));
        if (ends[1] >= 0) tape[ends[1]] += fires.Select(amount, tape.Constant(0));
        return counted[1] ? isSound & tape[ends[1]] <= Limits.Count : isSound;
    }

    /// <summary>A law with constant values is drawn ahead for a column of lanes, and any other lane by lane.</summary>
    private Wire Draw(LaneTape tape, Site site, int turn, Draw draw, Wire wanted, ExprCompiler compiler)
    {
        var (law, values) = BoundDraw.Of(draw, lanes.Plan.Plugins);
        Wire[] arguments = [.. values.Select(compiler.Compile)];
        var (key, sampler) = (DrawSite.Key(site, turn), lanes.Template.Streams.Sampler);
        double[] known = [.. arguments.Select(argument => argument.Constant).OfType<double>()];
        if (known.Length == arguments.Length && ahead.Count < MostDrawnAhead && law.Refuse(known) is null
            && law.Mean(known) < sampler.MaxMean)
        {
            ahead.Add(new DrawnAhead(lanes, key, (streams, draws, _) => law.Draws(known, sampler, streams, draws)));
            tape.Raise(ahead[^1].Used, wanted);
            return tape[ahead[^1].First];
        }

        var streams = new LaneStreams(lanes, key);
        return tape.Tape.Invoke(x =>
        {
            var lane = (int)x[1];
            if (x[0] == 0 || lane >= lanes.Live) return 0;
            try
            {
                var state = streams[0, lane];
                var drawn = law.Refuse(x[2..]) is { } refusal
                    ? throw new DrawException(refusal)
                    : law.Draw(x[2..], streams.Open(ref state));
                streams[0, lane] = state;
                return drawn;
            }
            catch (DrawException failure)
            {
                lanes.Fail(lane,
                    lanes.Load(lane).Replication.Fail(DrawSite.Cause(site, draw, failure.Message), draw.Place ?? site.Place));
                return 0;
            }
        }, [wanted, tape[lanes.Index], .. arguments]);
    }

    /// <summary>Has the scalar form of an action word its error.</summary>
    private void Refuse(int lane)
    {
        var timer = Array.Find(timers, each => lanes.Columns[each.IsRefused, lane] != 0)!;
        try
        {
            var planned = new PlannedEvent(lanes.Load(lane).Replication, timer.Event, timer.Site);
            planned.Apply([.. timer.Event.Actions.Select((_, i) => lanes.Columns[timer.Values[i], lane])]);
            throw planned.Fail("takes a stock past 2^53, the limit of exact counts");
        }
        catch (SimulationException failure)
        {
            lanes.Fail(lane, failure);
        }
    }

    private sealed class Timer
    {
        public Timer(LaneContext lanes, ModelEvent declared, Site site)
        {
            (Event, Site, Values) = (declared, site, lanes.Columns.Add(declared.Actions.Length));
            (Turn, Due, IsRefused) = (lanes.Columns.Add(), lanes.Columns.Add(), lanes.Columns.Add());

            // Planning it for one replication finds its mistakes, and its times.
            var replication = new ReplicationState(lanes.Plan, lanes.Template);
            replication.Values[Scope.TimeSlot] = lanes.Plan.Timeline.Start;
            (FirstTime, Times, FirstTurn) = new PlannedEvent(replication, declared, site).FirstTimes();
        }

        public ModelEvent Event { get; }

        public Site Site { get; }

        /// <summary>Its times, if it repeats.</summary>
        public Lattice? Times { get; }

        public double FirstTime { get; }

        public double FirstTurn { get; }

        public Address Turn { get; }

        public Address Due { get; }

        public Address IsRefused { get; }

        /// <summary>The values of its actions, for an error message.</summary>
        public Area Values { get; }
    }
}
