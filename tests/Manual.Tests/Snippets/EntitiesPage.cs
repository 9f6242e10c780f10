using PoissonPlatform.Kernel;
using PoissonPlatform.Processes;
using static PoissonPlatform.Notation;

namespace PoissonPlatform.Manual.Tests.Snippets;

public class EntitiesPage
{
    [Fact]
    public void No_customer_of_the_bank_waits_longer_than_five()
    {
        var model = new ModelBuilder("bank");
        var tellers = model.Resource("tellers", model.Param("staff", 3));
        var wait = model.Statistic("wait");
        var gone = model.Stock("gone");
        var customer = model.Process("customer", start: 0, async me =>
        {
            var came = me.Now;
            using var claim = me.Request(tellers);
            if (await me.AnyOf(claim, me.Wait(5)) != claim)
            {
                me.Join(gone);
                return;
            }

            me.Observe(wait, me.Now - came);
            await me.Wait(me.Stream("service").Exponential(1));
        });
        model.Flow("arrive", Outside >> customer, 2.4, by: FlowTiming.Ssa);

        var result = Simulation.Prepare(model.Build(), new() { Until = 500, Seed = 1, Replications = 20 }, BuiltIn.Plugins).Run();
        Assert.InRange(result["wait.max"].Max, 4, 5);
        Assert.True(result["gone"].Mean > 0);
    }
}
