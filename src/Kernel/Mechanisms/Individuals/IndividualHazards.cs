using PoissonPlatform.Kernel.Mechanisms.Ssa;
using PoissonPlatform.Kernel.Time;

namespace PoissonPlatform.Kernel.Mechanisms.Individuals;

/// <summary>
/// Individuals' events for flows whose rates read the time or a level. Each member has one booked for each such flow,
/// and the flow's integral counts down to the first of them.
/// </summary>
internal sealed class IndividualHazards : IntegratedHazards
{
    private readonly Situation situation;
    private readonly Cohort[] cohorts;

    // Whether a flow's integral holds its cohort's wait. It does not between a firing and the end of that instant.
    private readonly bool[] counting;

    public IndividualHazards(Situation situation, ImmutableArray<Flow> flows) : base(situation, flows)
    {
        (this.situation, counting) = (situation, new bool[flows.Length]);
        cohorts = [.. Flows.Select(flow => new Cohort(situation, Cohort.Owner(flow), $"{flow.Site.Key}members"))];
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
            if (counting[f]) cohorts[f].AdvanceTo(-situation.Values[Integrals[f]]);
            cohorts[f].Enrol();
            counting[f] = true;
            situation.Write(Integrals[f], -cohorts[f].Wait);
        }

        base.Resume();
    }

    public override void Keep(Snapshot snapshot)
    {
        base.Keep(snapshot);
        snapshot.Keep(counting);
        foreach (var cohort in cohorts) cohort.Keep(snapshot);
    }

    /// <summary>Who is next is not known until the instant is over, so any positive wait holds the place.</summary>
    protected override double NextWait(int f)
    {
        if (counting[f]) cohorts[f].TakeFirst();
        counting[f] = false;
        return 1;
    }
}
