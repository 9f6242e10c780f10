using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Lanes;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Mechanisms.Flows;

/// <summary>
/// Moves amounts at the end of a slice. What concerns a queue, a stage of entities or a drawn amount waits in a column, for the
/// lanes in which it is not 0 to be attended to.
/// </summary>
internal sealed class Transfers(LaneContext lanes)
{
    private readonly List<Transfer> waiting = [];
    private readonly LaneMask any = lanes.AddMask();

    private delegate void Deed(ReplicationState replication, double amount);

    public void Take(LaneTape tape, int slot, Wire amount)
    {
        if (IsHeld(slot)) Defer(tape, amount, (own, count) => own.Compartment(slot).Leave(count));
        else tape.Move(slot, amount, isArrival: false);
    }

    /// <param name="tape">The tape.</param>
    /// <param name="slot">The target.</param>
    /// <param name="amount">What it gets.</param>
    /// <param name="flow">The flow whose priority the members have, if any.</param>
    public void Give(LaneTape tape, int slot, Wire amount, LaneFlow? flow = null)
    {
        if (!IsHeld(slot)) tape.Move(slot, amount, isArrival: true);
        else if (flow is null) Defer(tape, amount, (own, count) => own.Compartment(slot).Enter(count));
        else Defer(tape, amount, (own, count) => flow.In(own).Deliver(own.Compartment(slot), count));
    }

    /// <summary>Fires a flow whose amounts are drawn.</summary>
    public void Fire(LaneTape tape, LaneFlow flow, Wire count) =>
        Defer(tape, count, (own, times) => flow.In(own).FireOneByOne(times));

    /// <summary>Makes a lane's transfers, in the order in which they were recorded.</summary>
    public void Attend(int lane, ReplicationState replication)
    {
        if (waiting.Count == 0 || !any.Has(lane)) return;
        any.Remove(lane);
        foreach (var (cell, deed) in waiting)
        {
            (var amount, lanes.Columns[cell, lane]) = (lanes.Columns[cell, lane], 0);
            if (amount > 0) deed(replication, amount);
        }
    }

    public void Start(int lane)
    {
        foreach (var (cell, _) in waiting) lanes.Columns[cell, lane] = 0;
    }

    private bool IsHeld(int slot) => lanes.Template.Compartment(slot).Holder is not null;

    private void Defer(LaneTape tape, Wire amount, Deed deed)
    {
        waiting.Add(new(lanes.Columns.Add(), deed));
        tape.Attend(any, (tape[waiting[^1].Cell] += amount) > 0);
    }

    private sealed record Transfer(Address Cell, Deed Deed);
}
