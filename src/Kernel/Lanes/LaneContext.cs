using System.Runtime.CompilerServices;
using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Lanes;

/// <summary>A block of replications that one thread runs together, as its mechanisms see it. They meet only here.</summary>
internal sealed class LaneContext
{
    public const int MostMasks = 64;

    private readonly Lane?[] lanes;
    private readonly byte[] flags = new byte[MostMasks * LaneMask.MostVectors];
    private readonly Func<Calendar>? newCalendar;
    private readonly Calendar first;
    private readonly bool[] isCount;
    private readonly int shift;
    private Address? index;

    // The slots that go to a calendar, watched there or not, and those that come back.
    private int[] announced = [], copied = [], stored = [];
    private int masks;

    /// <param name="first">A calendar for the model.</param>
    /// <param name="newCalendar">Makes another, or null if all lanes can share the first.</param>
    /// <param name="set">The vector width.</param>
    /// <param name="vectors">The size of the block.</param>
    public LaneContext(Calendar first, Func<Calendar>? newCalendar, InstructionSet set, int vectors)
    {
        (this.first, this.newCalendar, Set, Width, Vectors) = (first, newCalendar, set, set.Width, vectors);
        shift = int.Log2(Width);
        (lanes, Columns, Listed) = (new Lane[Capacity], new Columns(Width, vectors), new int[Capacity]);
        (States, Attention, Flagged, Trouble) = (Columns.Add(Template.Values.Length), AddMask(), AddMask(), AddMask());
        var mayOverdraw = Plan.Settings.Guard == Guard.None && Plan.Model.Flows.Any(flow => flow.Timing == FlowTiming.Poisson);
        isCount = [.. Plan.Scope.SlotNames.Select((name, slot) => slot > 0 && !mayOverdraw && Plan.Scope.IsCounted(name))];
    }

    /// <summary>A replication from which to learn the model's parts.</summary>
    public ReplicationState Template => first.Replication;

    public Plan Plan => Template.Plan;

    public InstructionSet Set { get; }

    public int Width { get; }

    public int Vectors { get; }

    public int Capacity => Vectors * Width;

    public bool HasOwnCalendars => newCalendar is not null;

    /// <summary>Whether more than one thing can end a lane's move.</summary>
    public bool HasSeveralClocks { get; set; }

    /// <summary>The lanes below this one hold replications. The rest of their last vector runs too, unheeded.</summary>
    public int Live
    {
        get;
        set => (field, LiveVectors) = (value, value + Width - 1 >> shift);
    }

    public int LiveVectors { get; private set; }

    public Columns Columns { get; }

    /// <summary>A column for each slot.</summary>
    public Area States { get; }

    /// <summary>Each lane's place in the block, for calls that are made lane by lane.</summary>
    public Address Index => index ??= Columns.Add();

    /// <summary>The lanes for which the last routine wants attention.</summary>
    public LaneMask Attention { get; }

    /// <summary>The lanes that the clock attends to, one by one, after this step.</summary>
    public LaneMask Flagged { get; }

    /// <summary>The lanes whose state gives some mechanism no next time, as when a rate is NaN.</summary>
    public LaneMask Trouble { get; }

    public List<LaneStreams> Streams { get; } = [];

    /// <summary>The slots that routines read, and those that they write. Any other lives in the calendars alone.</summary>
    public HashSet<int> Read { get; } = [];

    /// <inheritdoc cref="Read"/>
    public HashSet<int> Written { get; } = [];

    /// <summary>For each slot whose members a buffer holds in columns, those that it has yet to hear of.</summary>
    public Dictionary<int, (Address Arrived, Address Left)> Turnover { get; } = [];

    /// <summary>No stock ever holds more.</summary>
    public double MostInStock { get; init; } = Limits.Count;

    /// <summary>Room for <see cref="LaneMask.Take"/>.</summary>
    public int[] Listed { get; }

    public bool IsAllocated { get; private set; }

    public IEnumerable<Calendar> Calendars => lanes.OfType<Lane>().Select(lane => lane.Calendar).Distinct();

    public Lane this[int lane] => lanes[lane] ??= new Lane(newCalendar?.Invoke() ?? first);

    public ref double TimeOf(int lane) => ref Columns[States[Scope.TimeSlot], lane];

    /// <summary>Whether a slot is sure to hold a whole number from 0.</summary>
    public bool IsCount(int slot) => isCount[slot];

    public LaneMask AddMask() => new(flags, masks++ * LaneMask.MostVectors, Width, Vectors);

    /// <param name="record">Records what it does.</param>
    /// <param name="isChain">True if most of its operations wait for the one before.</param>
    /// <param name="isLazy">True to leave compiling it until it has run often.</param>
    public LaneRoutine Compile(Action<LaneTape> record, bool isChain = false, bool isLazy = false)
    {
        var tape = new LaneTape(this);
        record(tape);
        var code = new ColumnRoutine(tape.Finish(), Set, Vectors, isChain: isChain, isLazy: isLazy);
        return new LaneRoutine(this, code, flags, code.Together);
    }

    /// <summary>Called once, when every routine is recorded.</summary>
    public void Allocate()
    {
        Columns.Allocate();
        IsAllocated = true;
        int[] all = [.. Enumerable.Range(1, States.Count - 1)];
        var loaded = HasOwnCalendars ? Array.FindAll(all, Written.Contains) : all;
        (announced, copied) =
            (Array.FindAll(loaded, Template.IsWatched), Array.FindAll(loaded, slot => !Template.IsWatched(slot)));
        stored = HasOwnCalendars ? [.. all.Where(slot => Read.Contains(slot) || Written.Contains(slot))] : all;
        for (var lane = 0; lane < Capacity; lane++) Number(lane);
    }

    /// <summary>Brings a lane's calendar up to date with the columns, so that its watchers hear of what has changed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Calendar Load(int lane)
    {
        var own = lanes[lane]!;
        var replication = own.Calendar.Replication;
        var values = replication.Values;
        if (newCalendar is null)
            (own.Calendar.Recorder.Current, replication.Incidents, replication.Number) = (own.Path, own.Incidents, own.Number);
        var row = Row(lane);
        foreach (var slot in copied) values[slot] = row[slot << shift];
        if (replication.IsWatched(Scope.TimeSlot) && values[Scope.TimeSlot] != row[0]) replication.Write(Scope.TimeSlot, row[0]);
        values[Scope.TimeSlot] = row[0];
        foreach (var slot in announced)
        {
            if (BitConverter.DoubleToInt64Bits(values[slot]) != BitConverter.DoubleToInt64Bits(row[slot << shift]))
                replication.Write(slot, row[slot << shift]);
        }

        return own.Calendar;
    }

    /// <summary>Copies a calendar's values, but not its time, to its lane. Says whether that changed any.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Store(int lane)
    {
        var (values, changed) = (lanes[lane]!.Calendar.Replication.Values, 0L);
        var row = Row(lane);
        foreach (var slot in stored)
        {
            changed |= BitConverter.DoubleToInt64Bits(values[slot]) ^ BitConverter.DoubleToInt64Bits(row[slot << shift]);
            row[slot << shift] = values[slot];
        }

        return changed != 0;
    }

    /// <summary>Ends a lane's replication when the step is over. The first error stands.</summary>
    public void Fail(int lane, SimulationException failure)
    {
        this[lane].Fail(failure);
        Flagged.Add(lane);
    }

    /// <summary>Keeps what a routine has put into <see cref="Attention"/> from being replaced by the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Collect() => Flagged.Absorb(Attention);

    public void Move(int from, int to)
    {
        Columns.Copy(from, to);
        Number(to);
        if (Flagged.Has(from)) Flagged.Add(to);
        (lanes[from], lanes[to]) = (lanes[to], lanes[from]);
    }

    /// <summary>Frees the memory of a lane that holds no replication.</summary>
    public void Release(int lane) => lanes[lane] = null;

    /// <summary>Sets the lane's <see cref="Index"/>, which a copy of its columns overwrites.</summary>
    public void Number(int lane)
    {
        if (index is { } column) Columns[column, lane] = lane;
    }

    /// <summary>A lane's first slot, and the rest at intervals of one vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> Row(int lane) => Columns.All[(States.Offset + (lane & -Width) * States.Count + (lane & Width - 1))..];
}
