using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Persistence;
using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Kernel.Replications;

/// <summary>The state of one replication, for the work that is done lane by lane. Scalar mechanisms read and write it.</summary>
internal sealed class ReplicationState : IRandomStart
{
    private readonly List<(IWatcher Watcher, int Item)>?[] watchers;
    private readonly Compartment?[] compartments;
    private readonly Routine startValues;
    private RandomFlow?[]? flows;

    /// <param name="plan">The plan.</param>
    /// <param name="other">Another of the same plan, whose start values it shares if they are constants.</param>
    public ReplicationState(Plan plan, ReplicationState? other = null)
    {
        Plan = plan;
        Streams = new Streams(plan);
        Values = new double[plan.Scope.SlotNames.Length];
        compartments = new Compartment[Values.Length];
        watchers = new List<(IWatcher, int)>?[Values.Length];

        var tape = new Tape();
        var compiler = new StartCompiler(tape, plan.Scope, this);
        startValues = other?.startValues is { IsConstant: true } known ? known : new Routine(
            tape, [compiler.Compile(new Now()), .. plan.Scope.SlotNames.Skip(1).Select(compiler.Resolve)], Values);
    }

    public Plan Plan { get; }

    public Streams Streams { get; }

    /// <summary>What the user should be warned of, of this replication.</summary>
    public Incidents Incidents { get; set; } = new();

    /// <summary>
    /// The value in each slot of the scope. A jump goes through <see cref="Write"/>, so that watchers hear of it.
    /// </summary>
    public double[] Values { get; }

    /// <summary>
    /// The comparisons that can change between jumps, as in watched conditions. The motion stops where one does.
    /// </summary>
    public Switchboard Switchboard => field ??= new Switchboard(this);

    /// <summary>The past of whatever <c>lag</c> reads.</summary>
    public Lags Lags => field ??= new Lags(this);

    /// <summary>Those that something has asked for.</summary>
    public IEnumerable<Compartment> Compartments => compartments.OfType<Compartment>();

    /// <summary>The conditions that are watched.</summary>
    public List<Expr> Conditions { get; } = [];

    /// <summary>The slots that are watched for any change, and not only for that of a condition.</summary>
    public HashSet<int> WatchedSlots { get; } = [];

    /// <summary>Whether a watched condition can change between jumps.</summary>
    public bool HasVaryingConditions { get; private set; }

    /// <summary>The terms of all that has been compiled for it.</summary>
    public long Terms { get; private set; }

    public long Number { get; set; }

    // The time is always the first value, so this needs no check of bounds.
    public double Now => MemoryMarshal.GetArrayDataReference(Values);

    /// <summary>Cancels the run. Code that may loop for long within one jump checks it.</summary>
    public CancellationToken Cancellation { get; set; }

    /// <summary>Seeds the streams and sets the start values.</summary>
    public void Start(long replication)
    {
        Number = replication;
        Streams.Seed(replication);
        Values[Scope.TimeSlot] = Plan.Timeline.Start;
        try
        {
            startValues.Run().CopyTo(Values, 0);
        }
        catch (DrawException failure)
        {
            throw Fail(failure.Message);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(int slot, double value)
    {
        Values[slot] = value;
        Touch(slot);
    }

    public bool IsWatched(int slot) => watchers[slot] is not null;

    /// <summary>Tells a slot's watchers that it has changed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Touch(int slot)
    {
        if (watchers[slot] is { } listening) Tell(listening);
    }

    /// <summary>Asks to hear of each jump in these slots. The time's slot is touched whenever time has moved.</summary>
    public void Watch(IEnumerable<int> slots, IWatcher watcher, int item = 0)
    {
        WatchedSlots.UnionWith(slots);
        Subscribe(slots, watcher, item);
    }

    /// <summary>Compiles a condition, and has the watcher told whenever it may have changed, by a jump or by motion.</summary>
    public Routine WatchCondition(Expr condition, IWatcher watcher, int item = 0)
    {
        var varies = Plan.Varies(condition);
        var routine = varies ? Switchboard.Watch(condition) : Compile(condition);
        HasVaryingConditions |= varies;
        Conditions.Add(condition);
        Subscribe(varies ? routine.Reads.Append(Scope.TimeSlot) : routine.Reads, watcher, item);
        return routine;
    }

    /// <summary>The stock, level, stage or queue of this name, as something to move entities into and out of.</summary>
    public Compartment Compartment(string name) => Compartment(Plan.Scope.Slot(name));

    /// <inheritdoc cref="Compartment(string)"/>
    public Compartment Compartment(int slot) =>
        compartments[slot] ??= new Compartment(this, Plan.Scope[Plan.Scope.SlotNames[slot]]);

    /// <summary>A flow that runs in lanes, by its place in the model, for what must be done with it lane by lane.</summary>
    public RandomFlow Flow(int number) =>
        (flows ??= new RandomFlow[Plan.Model.Flows.Length])[number] ??= new RandomFlow(this, Plan.Model.Flows[number]);

    /// <summary>Compiles an expression. Its draws, if any, are made at each evaluation, in streams keyed by the site.</summary>
    public Routine Compile(Expr expr, Site? site = null) => Compile([expr], site);

    /// <inheritdoc cref="Compile(Expr, Site?)"/>
    public Routine Compile(IEnumerable<Expr> exprs, Site? site = null) => Compile(compiler =>
    {
        compiler.Draws = site is null ? null : Draws(site);
        return exprs.Select(compiler.Compile);
    });

    /// <summary>Compiles whatever is recorded on a new tape.</summary>
    public Routine Compile(Func<ExprCompiler, IEnumerable<Wire>> record)
    {
        var compiler = new LagCompiler(this);
        var routine = new Routine(compiler.Tape, record(compiler), Values);
        if ((Terms += routine.Size) <= Limits.Terms) return routine;
        throw new ModelException(
            $"With its formulas written out for each reader, the model passes the limit of {Limits.Terms} terms. "
            + "Sliced flows share theirs.");
    }

    /// <summary>Compiles the draws of one site, each with its own stream.</summary>
    public DrawCompiler Draws(Site site) => new DrawSite(this, site).Compile;

    /// <summary>The error that ends this replication now.</summary>
    public SimulationException Fail(string cause, Place? place = null) => new(Hidden.Shown(cause), Now, Number, place);

    public void SaveOrRestore(Snapshot snapshot)
    {
        Number = snapshot.SaveOrRestore(Number);
        snapshot.SaveOrRestore(Values);
        Streams.SaveOrRestore(snapshot);
    }

    private void Subscribe(IEnumerable<int> slots, IWatcher watcher, int item)
    {
        foreach (var slot in slots.Distinct()) (watchers[slot] ??= []).Add((watcher, item));
    }

    private static void Tell(List<(IWatcher Watcher, int Item)> listening)
    {
        foreach (var (watcher, item) in CollectionsMarshal.AsSpan(listening)) watcher.Notice(item);
    }
}
