using PoissonPlatform.Kernel.Mechanisms.Ssa;
using PoissonPlatform.Kernel.Persistence;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Mechanisms.Individuals;

/// <summary>
/// Individuals' events for flows whose rates read the time or a level. Each member has one booked for each such flow,
/// and the flow's integral counts down to the first of them.
/// </summary>
internal sealed class IndividualHazards : IntegratedHazards
{
    private readonly ReplicationState replication;
    private readonly Cohort[] cohorts;

    // Whether a flow's integral holds its cohort's wait. It does not between a firing and the end of that instant.
    private readonly bool[] counting;

    public IndividualHazards(ReplicationState replication, ImmutableArray<Flow> flows) : base(replication, flows)
    {
        (this.replication, counting) = (replication, new bool[flows.Length]);
        cohorts = [.. Flows.Select(flow => new Cohort(replication, Cohort.Owner(flow), $"{flow.Site.Key}members"))];
    }

    public override void Start()
    {
        foreach (var cohort in cohorts) cohort.Clear();
        Array.Clear(counting);
        base.Start();
    }

    public override void Resume()
    {
        for (var f = 0; f < cohorts.Length; f++)
        {
            if (counting[f] && cohorts[f].IsCurrent) continue;
            if (counting[f]) cohorts[f].AdvanceTo(-replication.Values[Integrals[f]]);
            cohorts[f].Enrol();
            counting[f] = true;
            replication.Write(Integrals[f], -cohorts[f].Wait);
        }

        base.Resume();
    }

    public override void SaveOrRestore(Snapshot snapshot)
    {
        base.SaveOrRestore(snapshot);
        snapshot.SaveOrRestore(counting);
        foreach (var cohort in cohorts) cohort.SaveOrRestore(snapshot);
    }

    /// <summary>Who is next is not known until the instant is over, so any positive wait holds the place.</summary>
    protected override double NextWait(int f)
    {
        if (counting[f]) cohorts[f].TakeFirst();
        counting[f] = false;
        return 1;
    }
}
