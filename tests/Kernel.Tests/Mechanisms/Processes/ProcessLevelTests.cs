using PoissonPlatform.Plugins.Models;
using static PoissonPlatform.Notation;

namespace PoissonPlatform.Kernel.Tests.Mechanisms.Processes;

public class ProcessLevelTests : Scene
{
    [Fact]
    public void Each_entity_wakes_when_a_level_reaches_its_own_bound()
    {
        var x = Model.Level("x", 1);
        Model.Flow("growth", Outside >> x, x);
        var (size, inverse, late) =
            (Model.Watch("size", x), Model.Watch("inverse", 1 / x), Model.Watch("late", (x >= 5) & (T >= 1)));
        Model.Process("watcher", 4, async me =>
        {
            await (me.Id switch
            {
                0 => me.UntilAtLeast(size, 4),
                1 => me.UntilAtLeast(size, 2),
                2 => me.UntilAtMost(inverse, 1.0 / 3),
                _ => me.Until(late),
            });
            Note(me, me.Id);
        });
        Assert.Equal("1 at 0.6931, 2 at 1.0986, 0 at 1.3863, 3 at 1.6094", Played(until: 3));
    }

    [Fact]
    public void A_flow_fills_a_container_for_those_who_wait()
    {
        var tank = Model.Container("tank");
        Model.Flow("fill", Outside >> tank, 2);
        Model.Process("car", 3, async me =>
        {
            await me.Get(tank, 5 - 2 * me.Id);
            Note(me, me.Id);
        });
        Assert.Equal(11, Run(until: 10)["tank"].Mean, 6);
        Assert.Equal("0 at 2.5, 1 at 4, 2 at 4.5", Log);
    }

    [Fact]
    public void A_resource_has_averages_over_time_and_a_script_may_read_a_lag()
    {
        var desk = Model.Resource("desk", 1);
        var earlier = Model.Let("earlier", Lag(T * T, 1));
        Model.Output("line", TimeAverage(desk.Waiting));
        Model.Process("job", 2, async me =>
        {
            await me.Request(desk);
            await me.Wait(3);
            Note(me, Math.Round(me[earlier], 4));
        });
        Assert.Equal(0.3, Run(until: 10)["line"].Mean, 9);
        Assert.Equal("4 at 3, 25 at 6", Log);
    }

    [Fact]
    public void The_sheep_eat_just_what_the_grass_loses_and_hold_it_below_its_ceiling()
    {
        var simulation = Pos.Prepare(new SheepEntities().Build(), new RunSettings { Replications = 8 });
        Assert.All(simulation.Sample("grazed").Zip(simulation.Sample("eaten")), pair =>
            Assert.Equal(1, pair.Second / pair.First, 5));
        var result = simulation.Run();
        Assert.InRange(result["grass"].Max, 1, 0.2 / 0.001);
        Assert.True(result["age_at_death.count"].Min > 28);
    }

    [Fact]
    public void Sheep_that_neither_starve_nor_lamb_live_out_their_Weibull_lives()
    {
        var set =
            ImmutableSortedDictionary.CreateRange<string, double>([new("fertility", 0), new("upkeep", 0), new("old_age", 40)]);
        var result = Pos.Prepare(new SheepEntities().Build(), new RunSettings { Replications = 40, Set = set }).Run();
        Statistically.Equal(40 * MathNet.Numerics.SpecialFunctions.Gamma(1.25), result["age_at_death"]);
        Assert.Equal(1, result["extinct"].Min);
    }
}
