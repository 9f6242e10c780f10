using MathNet.Numerics.Distributions;
using PoissonPlatform.Kernel.Tests.Mechanisms.Queues;
using static PoissonPlatform.Notation;

namespace PoissonPlatform.Kernel.Tests.Mechanisms.Processes;

public class ProcessTheoryTests
{
    private static Model Bank(double until)
    {
        var model = new ModelBuilder("bank");
        var (tellers, wait) = (model.Resource("tellers", model.Param("staff", 3)), model.Statistic("wait"));
        var customer = model.Process("customer", 0, async me =>
        {
            var came = me.Now;
            using var claim = me.Request(tellers);
            await claim;
            if (came > 200) me.Observe(wait, me.Now - came);
            await me.Wait(me.Stream("service").Exponential(1));
        });
        model.Flow("arrive", Outside >> customer, 2.4, by: FlowTiming.Ssa);
        model.Time(0, until);
        return model.Build();
    }

    [Fact]
    public void Three_tellers_hold_Erlangs_law()
    {
        var present = Pos.Prepare(Bank(150), new RunSettings { Replications = 2500 }).Sample("customer");
        Assert.True(present.Fit(QueueTheoryTests.BirthAndDeath(2.4, 3)) > Statistically.Level);
        Assert.True(present.Fit(QueueTheoryTests.BirthAndDeath(2.25, 3)) < Statistically.Level);
        Statistically.Equal(1.078652, Pos.Prepare(Bank(10_000), new RunSettings { Replications = 30 }).Run()["wait"]);
    }

    [Fact]
    public void Threads_change_no_result()
    {
        static List<double[]> On(int threads) =>
            Pos.Prepare(Bank(230), new RunSettings { Replications = 60, Threads = threads }).Rows();
        Assert.Equal(On(1), On(3));
    }

    [Fact]
    public void A_flow_draws_members_out_at_random()
    {
        var model = new ModelBuilder("mortal");
        var person = model.Process("person", 0, async me => await me.Wait(2));
        model.Flow("birth", Outside >> person, 5, by: FlowTiming.Ssa);
        model.Flow("death", person >> Outside, 0.5 * person, by: FlowTiming.Ssa);
        var alive = Pos.Prepare(model.Build(), new RunSettings { Replications = 10_000, Until = 3 }).Sample("person");
        Assert.True(alive.Fit(n => MathNet.Numerics.Distributions.Poisson.PMF(10 * (1 - Math.Exp(-1)), n)) > Statistically.Level);
    }

    [Fact]
    public void A_stream_draws_through_the_plugins_whatever_other_streams_do()
    {
        static double[] Draws(bool busy)
        {
            var model = new ModelBuilder("draws");
            var (drawn, law) = (model.Level("drawn"), Weibull(2, model.Param("scale", 3)));
            model.Process("one", 1, async me =>
            {
                if (busy) await me.Wait(me.Stream("other").Pick([0.1, 0.2]));
                me.Set(drawn, me.Stream("life").Draw(law));
            });
            return Pos.Prepare(model.Build(), new RunSettings { Replications = 5000, Until = 1 }).Sample("drawn");
        }

        var sample = Draws(busy: false);
        Assert.Equal(sample, Draws(busy: true));
        Assert.True(Statistically.KolmogorovSmirnov(sample, new Weibull(2, 3).CumulativeDistribution) > Statistically.Level);
        Assert.True(Statistically.KolmogorovSmirnov(sample, new Weibull(2, 3.3).CumulativeDistribution) < Statistically.Level);
    }
}
