using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Mechanisms.Flows;

/// <summary>The limit on a stock under the methods that handle its members one by one.</summary>
internal static class Headcount
{
    public static void Check(ReplicationState replication, Compartment stock)
    {
        if (stock.Content <= Limits.Entities) return;
        throw replication.Fail(
            $"{stock.Site} holds {Site.Show(stock.Content)} individuals, past the limit of {Limits.Entities} entities "
            + "that can be followed one by one. Use --method poisson or ssa", stock.Site.Place);
    }
}
