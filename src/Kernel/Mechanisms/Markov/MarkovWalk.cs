using PoissonPlatform.Kernel.Mechanisms.Flows;
using PoissonPlatform.Kernel.Persistence;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Mechanisms.Markov;

/// <summary>
/// The state-based model: it stays in a state for an exponential time, and the state's row then chooses the next.
/// </summary>
internal sealed class MarkovWalk : ScalarMechanism
{
    private const int NoEntry = -1;
    private readonly ReplicationState replication;
    private readonly Alternatives flows;
    private readonly TransitionMatrix matrix;
    private readonly int stream;
    private Row? row;
    private int entryTaken = NoEntry;

    // The sojourn that is left, in units of its mean, and the rate at which it was last turned into a time.
    private double sojourn;
    private double leaving;

    public MarkovWalk(ReplicationState replication, ImmutableArray<Flow> declared, long mostBytes = TransitionMatrix.MostBytes)
    {
        this.replication = replication;
        flows = new Alternatives(replication, [.. declared.Select(flow => new RandomFlow(replication, flow))]);
        (matrix, stream) = (new TransitionMatrix(replication, flows, mostBytes), replication.Streams.Open("markov"));
        replication.Watch(flows.Reads, this);
    }

    /// <summary>Refuses a model whose random flows depend on more than its present state.</summary>
    public static void RequireNoMemory(Plan plan)
    {
        var past = Dependence.Through(plan.Model, node => node is Call { Function: Function.Lag });
        if (plan.Flows(FlowTiming.Ssa).FirstOrDefault(flow => past.Holds(flow.Rate)) is not { } remembering) return;
        throw new ModelException(
            $"The rate of {Site.Of(remembering)} reads the past through 'lag', so the model is no Markov chain. "
            + "Use 'delay' or 'smooth' in its place, or --method ssa.", remembering.Place);
    }

    public override void Start()
    {
        entryTaken = NoEntry;
        Arrive();
    }

    public override void Resume()
    {
        if (double.IsFinite(Due)) sojourn = Math.Max(Due - replication.Now, 0) * leaving;
        row = entryTaken == NoEntry ? matrix.Present(row) : row!.Next[entryTaken] = matrix.Present(row.Next[entryTaken]);
        (entryTaken, leaving, IsStale) = (NoEntry, row.Total, false);
        Due = leaving > 0 ? replication.Now + sojourn / leaving : double.PositiveInfinity;
    }

    public override void Fire()
    {
        if (IsStale)
        {
            // Another mechanism has moved the model to another state at this very instant.
            Resume();
            return;
        }

        row ??= matrix.Present();
        entryTaken = Alternatives.Choose(row.RunningSums, replication.Streams[stream]);
        flows.Flows[row.Flows[entryTaken]].Fire();
        Arrive();
    }

    public override void SaveOrRestore(Snapshot snapshot)
    {
        base.SaveOrRestore(snapshot);
        (sojourn, leaving) = (snapshot.SaveOrRestore(sojourn), snapshot.SaveOrRestore(leaving));
        if (snapshot.IsRestoring) (row, entryTaken) = (null, NoEntry);
    }

    private void Arrive() => (sojourn, IsStale, Due) = (replication.Streams[stream].Exponential(), true, double.PositiveInfinity);
}
