using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Persistence;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Mechanisms.Ssa;

/// <summary>
/// The rejection SSA (Thanh, Priami and Zunino 2014), for large networks. Candidates come at the rates' upper bounds, and each is
/// accepted with the true rate over its bound, which is exact. A mass-action rate's bound holds while its stocks stay within an
/// eighth of where they were, so most events refresh nothing. Any other rate is its own bound, refreshed when what it reads
/// changes.
/// </summary>
internal sealed class RejectionMethod : ScalarMechanism
{
    private const double Play = 1.0 / 8;

    /// <summary>With amounts up to this, it takes 1e12 events to pass the limit of exact counts.</summary>
    private const double LargestUnchecked = 1000;

    private const int LargestBlock = 128;

    private readonly ReplicationState replication;
    private readonly RandomFlow[] flows;
    private readonly Polynomials polynomials;
    private readonly Routine?[] otherRates;
    private readonly double[] otherValues;
    private readonly Jagged<int> boundReaders;
    private readonly Jagged<int> exactReaders;
    private readonly Jagged<(int Slot, double Change)> changes;
    private readonly double[] floors;
    private readonly double[] ceilings;
    private readonly CompositionRejection groups;
    private readonly StaleItems changed;
    private readonly int stream;
    private int chosen;

    // A wait and a uniform number for each of the next candidates, drawn in blocks that grow.
    private readonly double[] waits = new double[LargestBlock];
    private readonly double[] picks = new double[LargestBlock];
    private int next;
    private int filled;

    public RejectionMethod(ReplicationState replication, ImmutableArray<Flow> declared)
    {
        var slots = replication.Values.Length;
        (this.replication, stream) = (replication, replication.Streams.Open("ssa"));
        flows = [.. declared.Select(flow => new RandomFlow(replication, flow))];
        polynomials = new Polynomials(replication.Plan, flows);
        otherRates = [.. declared.Select((flow, f) =>
            polynomials.Holds(f) ? null : replication.Compile(c => [c.CompileRate(flow.Rate)]))];
        boundReaders = Readers(slots, polynomials.Reads);
        exactReaders = Readers(slots, f => otherRates[f]?.Reads.Concat(flows[f].Reads) ?? []);
        changes = new(flows.Length, f => IsOnlyArithmetic(flows[f])
            ? flows[f].Legs.Where(leg => leg.Give != leg.Need).Select(leg => (leg.Compartment.Slot, leg.Give - leg.Need))
            : []);
        (otherValues, floors, ceilings) = (new double[flows.Length], new double[slots], new double[slots]);
        (groups, changed) = (new CompositionRejection(flows.Length), new StaleItems(slots));
        for (var slot = 0; slot < slots; slot++)
        {
            if (boundReaders[slot].Length + exactReaders[slot].Length > 0) replication.Watch([slot], this, slot);
        }
    }

    public override int DrawsPerFiring => 2;

    public override void Start()
    {
        changed.Clear();
        groups.Clear();
        (chosen, next, filled, IsStale, Due) = (-1, 0, 0, true, double.PositiveInfinity);
    }

    public override void Notice(int item)
    {
        IsStale = true;
        changed.Add(item);
    }

    public override void Resume()
    {
        IsStale = false;
        if (chosen < 0) BoundAll();
        foreach (var slot in changed.Items)
        {
            foreach (var f in exactReaders[slot]) Refresh(f);
            if (replication.Values[slot] >= floors[slot] && replication.Values[slot] <= ceilings[slot]) continue;
            Centre(slot);
            foreach (var f in boundReaders[slot]) groups.Set(f, polynomials.Rate(f, ceilings));
        }

        changed.Clear();
        Choose();
    }

    public override void Fire()
    {
        // A tied jump has changed the rates. The wait has no memory, so it is drawn again.
        if (IsStale) Resume();
        if (Due > Instant.Latest(replication.Now)) return;

        if (changes[chosen].IsEmpty) flows[chosen].Fire();
        foreach (var (slot, change) in changes[chosen]) replication.Write(slot, replication.Values[slot] + change);
        (IsStale, Due) = (true, double.PositiveInfinity);
    }

    public override void Branch() => (next, filled, IsStale, Due) = (0, 0, true, double.PositiveInfinity);

    public override void SaveOrRestore(Snapshot snapshot)
    {
        base.SaveOrRestore(snapshot);
        (chosen, next, filled) = (snapshot.SaveOrRestore(chosen), snapshot.SaveOrRestore(next), snapshot.SaveOrRestore(filled));
        snapshot.SaveOrRestore(waits);
        snapshot.SaveOrRestore(picks);
        snapshot.SaveOrRestore(otherValues);
        snapshot.SaveOrRestore(floors);
        snapshot.SaveOrRestore(ceilings);
        groups.SaveOrRestore(snapshot);
        changed.SaveOrRestore(snapshot);
    }

    // Stages, queues and processes take hold of their compartments later, so the model must tell which those are.
    private bool IsOnlyArithmetic(RandomFlow flow) => flow.IsPlain && replication.Plan.Model.Processes.IsEmpty
        && flow.Legs.All(leg =>
        leg.Give <= LargestUnchecked && replication.Plan.Scope[replication.Plan.Scope.SlotNames[leg.Compartment.Slot]] is State);

    private Jagged<int> Readers(int slots, Func<int, IEnumerable<int>> reads)
    {
        var readers = Enumerable.Range(0, flows.Length).SelectMany(f => reads(f).Distinct().Select(slot => (slot, f)))
            .ToLookup(r => r.slot, r => r.f);
        return new Jagged<int>(slots, slot => readers[slot]);
    }

    private void BoundAll()
    {
        chosen = 0;
        for (var slot = 0; slot < floors.Length; slot++) Centre(slot);
        for (var f = 0; f < flows.Length; f++)
        {
            if (otherRates[f] is null) groups.Set(f, polynomials.Rate(f, ceilings));
            else Refresh(f);
        }
    }

    private void Centre(int slot)
    {
        var content = replication.Values[slot];
        (floors[slot], ceilings[slot]) = (content - Math.Floor(content * Play), content + Math.Floor(content * Play));
    }

    private void Refresh(int f) => groups.Set(f, otherValues[f] = flows[f].Effective(otherRates[f]!.Evaluate()));

    private void DrawMore()
    {
        (next, filled) = (0, Math.Clamp(2 * filled, 4, LargestBlock));
        replication.Streams[stream].Exponentials(waits.AsSpan(0, filled));
        replication.Streams[stream].Uniforms(picks.AsSpan(0, filled));
    }

    private void Choose()
    {
        var total = groups.Total;
        if (double.IsPositiveInfinity(total)) throw replication.Fail("the rates of the flows add up to infinity");
        double wait = 0;
        while (total > 0)
        {
            if (next == filled) DrawMore();
            wait += waits[next];
            (chosen, var height) = groups.Pick(picks[next++]);
            if (height < (polynomials.Holds(chosen) ? polynomials.Rate(chosen, replication.Values) : otherValues[chosen])) break;
        }

        Due = total > 0 ? replication.Now + wait / total : double.PositiveInfinity;
    }
}
