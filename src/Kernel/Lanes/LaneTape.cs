using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Lanes;

/// <summary>
/// Records a routine over a block's columns. A cell reads as it was last assigned, so parts that are recorded one after the
/// other fuse into one loop.
/// </summary>
internal sealed class LaneTape
{
    private readonly LaneContext lanes;
    private readonly OrderedDictionary<Address, Wire> assigned = [];
    private readonly OrderedDictionary<LaneMask, Wire> raised = [];
    private ExprCompiler? compiler;
    private Wire? knownTime;

    public LaneTape(LaneContext lanes)
    {
        (this.lanes, Facts) = (lanes, new RateFacts(lanes.MostInStock));
        Tape = new Tape { RangeOf = Facts.Range };
    }

    public Tape Tape { get; }

    public RateFacts Facts { get; }

    public Wire Now => this[Scope.TimeSlot];

    /// <summary>Compiles expressions on the slots as they stand now.</summary>
    public ExprCompiler Compiler => compiler ??= CompilerOn(slot => this[slot]);

    public Wire this[Address cell]
    {
        get => assigned.TryGetValue(cell, out var value) ? value : Tape.Load(cell);
        set => assigned[cell] = value.Number;
    }

    public Wire this[int slot]
    {
        get
        {
            lanes.Read.Add(slot);
            var value = slot == Scope.TimeSlot && knownTime is { } time ? time : this[lanes.States[slot]];
            if (lanes.IsCount(slot)) Facts.IsCount(value);
            return value;
        }

        set
        {
            lanes.Written.Add(slot);
            (this[lanes.States[slot]], compiler) = (value, null);
        }
    }

    public Wire Constant(double value) => Tape.Constant(value);

    /// <summary>Gives the time a value that is not stored.</summary>
    public void AssumeTime(Wire time) => (knownTime, compiler) = (time, null);

    public ExprCompiler CompilerOn(Func<int, Wire> slots) => new LaneCompiler(this, lanes) { Slots = slots };

    /// <summary>Adds to a slot or takes from it, and notes the amount for a buffer that holds the slot's members.</summary>
    public void Move(int slot, Wire amount, bool isArrival)
    {
        this[slot] = isArrival ? this[slot] + amount : this[slot] - amount;
        if (lanes.Turnover.TryGetValue(slot, out var cells)) this[isArrival ? cells.Arrived : cells.Left] += amount;
    }

    /// <summary>Puts lanes into a mask. The routine replaces what the mask held for the vectors that it runs.</summary>
    public void Raise(LaneMask mask, Wire where)
    {
        if (where.Constant != 0) raised[mask] = raised.TryGetValue(mask, out var before) ? before | where : where.Mask;
    }

    /// <summary>Puts lanes into a mask, and has the clock attend to them one by one.</summary>
    public void Attend(LaneMask reason, Wire where)
    {
        Raise(reason, where);
        Raise(lanes.Attention, where);
    }

    /// <summary>The lanes that have been put into a mask so far.</summary>
    public Wire Raised(LaneMask mask) => raised.TryGetValue(mask, out var where) ? where : Constant(0);

    public Listing Finish() => new(
        Tape,
        [.. assigned.Where(cell => cell.Value != Tape.Load(cell.Key)).Select(cell => (cell.Value, cell.Key))],
        [.. raised.Select(mask => (mask.Value, mask.Key.Offset))]);

    /// <summary>Only a lane's own calendar knows the past that <c>lag</c> reads.</summary>
    private sealed class LaneCompiler(LaneTape tape, LaneContext lanes) : ExprCompiler(tape.Tape, lanes.Plan.Scope)
    {
        protected override Wire Unsupported(Expr expr)
        {
            var routines = new System.Runtime.CompilerServices.ConditionalWeakTable<ReplicationState, Routine>();
            double Read(int lane) => routines.GetValue(lanes[lane].Calendar.Replication, own => own.Compile(expr)).Evaluate();
            return expr is Call { Function: Function.Lag }
                ? Tape.Invoke(x => x[0] < lanes.Live ? Read((int)x[0]) : 0, tape[lanes.Index])
                : base.Unsupported(expr);
        }
    }
}
