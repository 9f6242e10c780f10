using PoissonPlatform.Kernel.Persistence;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Mechanisms.Stages;

/// <summary>
/// Tells when a deterministic run with buffers and no end time has come to rest. Buffers act in every slice, so the integrator
/// is never left alone to see that. No state may have moved for as long as the run took to get there, nor for the longest stay.
/// </summary>
internal sealed class BufferSteadyState
{
    private const double Relative = 1e-8, Absolute = 1e-9;

    // Rates that read the time or the past may yet wake a model that seems to be at rest.
    private const double QuietSlicesWithTime = 100_000;
    private const double MostSlices = 1_000_000;

    private readonly ReplicationState replication;
    private readonly int[] slots;
    private readonly double[] anchor;
    private readonly double leastQuiet;
    private double anchored;
    private double observed;

    public BufferSteadyState(ReplicationState replication)
    {
        this.replication = replication;
        var (model, scope) = (replication.Plan.Model, replication.Plan.Scope);
        var driving = Driving(model, scope);
        var read = driving.OfType<Reference>().Select(reference => reference.Name).ToHashSet();

        // A hidden total that only outputs read may grow for ever in a steady state.
        slots = [.. model.States.Concat<Declaration>(model.Stages).Select(state => state.Name)
            .Where(name => !Hidden.Is(name) || scope.IsCounted(name) || read.Contains(name)).Select(scope.Slot)];
        anchor = new double[slots.Length];
        var readsTime = driving.Exists(node => node is Now or Call { Function: Function.Lag });
        leastQuiet = readsTime ? QuietSlicesWithTime * replication.Plan.Timeline.Step!.Value : 0;
    }

    public void Start() => Anchor();

    public bool IsReached(double longestStay) =>
        observed - anchored > Math.Max(anchored - replication.Plan.Timeline.Start, Math.Max(longestStay, leastQuiet));

    public void Observe()
    {
        if (replication.Now == observed) return;
        observed = replication.Now;
        var moved = 0;
        while (moved < slots.Length && Math.Abs(
            replication.Values[slots[moved]] - anchor[moved]) <= Absolute + Relative * Math.Abs(anchor[moved])) moved++;
        if (moved == slots.Length) return;
        Anchor();
        var (timeline, scope) = (replication.Plan.Timeline, replication.Plan.Scope);
        if (observed - timeline.Start < MostSlices * timeline.Step) return;
        throw replication.Fail(
            $"no steady state is reached in {MostSlices} steps, and {Site.Of(scope[scope.SlotNames[slots[moved]]])} goes on "
            + "changing. Give an end time with 'time 0 to ...' or --until");
    }

    public void SaveOrRestore(Snapshot snapshot)
    {
        (anchored, observed) = (snapshot.SaveOrRestore(anchored), snapshot.SaveOrRestore(observed));
        snapshot.SaveOrRestore(anchor);
    }

    /// <summary>Every node that a rate, stay or event reads, through any formulas.</summary>
    private static List<Expr> Driving(Model model, Scope scope)
    {
        List<Expr> nodes = [.. model.Expressions().Where(e => e.Owner is not (Output or Formula)).SelectMany(e => e.Expr.Walk())];
        var seen = new HashSet<string>();
        for (var i = 0; i < nodes.Count; i++)
        {
            if (nodes[i] is Reference read && seen.Add(read.Name)
                && scope.Formula(read.Name) is { } formula) nodes.AddRange(formula.Walk());
        }

        return nodes;
    }

    private void Anchor()
    {
        anchored = observed = replication.Now;
        for (var i = 0; i < slots.Length; i++) anchor[i] = replication.Values[slots[i]];
    }
}
