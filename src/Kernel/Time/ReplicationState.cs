using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Ensembles;
using PoissonPlatform.Kernel.Mechanisms.Levels;
using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Kernel.Time;

/// <summary>The state of the one replication that a thread is running. All mechanisms read and write it.</summary>
internal sealed class ReplicationState
{
    private readonly List<(IWatcher Watcher, int Item)>?[] watchers;
    private readonly Dictionary<string, Compartment> compartments = [];
    private readonly Routine startValues;
    private long terms;

    public ReplicationState(Plan plan)
    {
        Plan = plan;
        Streams = new Streams(plan);
        Values = new double[plan.Scope.SlotNames.Length];
        watchers = new List<(IWatcher, int)>?[Values.Length];

        var tape = new Tape();
        var compiler = new StartCompiler(tape, plan.Scope, this);
        startValues = new Routine(
            tape, [compiler.Compile(new Now()), .. plan.Scope.SlotNames.Skip(1).Select(compiler.Resolve)], Values);
    }

    public Plan Plan { get; }

    public Streams Streams { get; }

    /// <summary>What the user should be warned of, over all the replications that this thread runs.</summary>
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

    /// <summary>Whether a watched condition can change between jumps.</summary>
    public bool HasVaryingConditions { get; private set; }

    public long Number { get; set; }

    // The time is always the first value, so this needs no check of bounds.
    public double Now => MemoryMarshal.GetArrayDataReference(Values);

    /// <summary>Cancels the run. Code that may loop for long within one jump checks it.</summary>
    public CancellationToken Cancellation { get; set; }

    /// <summary>Seeds the streams and sets the start values.</summary>
    public void Start(long replication)
    {
        Streams.Seed(replication);
        SetStartValues(replication, seeded: true);
    }

    /// <summary>Sets the start values for a block, which seeds the streams of its flows itself.</summary>
    public void SetStartValues(long replication, bool seeded = false)
    {
        Number = replication;
        if (!seeded && !startValues.IsConstant) Streams.Seed(replication);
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
        foreach (var slot in slots.Distinct()) (watchers[slot] ??= []).Add((watcher, item));
    }

    /// <summary>Compiles a condition, and has the watcher told whenever it may have changed, by a jump or by motion.</summary>
    public Routine WatchCondition(Expr condition, IWatcher watcher, int item = 0)
    {
        var varies = Plan.Varies(condition);
        var routine = varies ? Switchboard.Watch(condition) : Compile(condition);
        HasVaryingConditions |= varies;
        Watch(varies ? routine.Reads.Append(Scope.TimeSlot) : routine.Reads, watcher, item);
        return routine;
    }

    /// <summary>The stock, level, stage or queue of this name, as something to move entities into and out of.</summary>
    public Compartment Compartment(string name) =>
        compartments.TryGetValue(name, out var known) ? known : compartments[name] = new Compartment(this, Plan.Scope[name]);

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
        if ((terms += routine.Size) <= Limits.Terms) return routine;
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

    private static void Tell(List<(IWatcher Watcher, int Item)> listening)
    {
        foreach (var (watcher, item) in CollectionsMarshal.AsSpan(listening)) watcher.Notice(item);
    }
}
