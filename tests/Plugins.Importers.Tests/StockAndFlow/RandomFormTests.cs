using static PoissonPlatform.Plugins.Importers.Tests.StockAndFlow.Files;

namespace PoissonPlatform.Plugins.Importers.Tests.StockAndFlow;

public class RandomFormTests
{
    // A netted flow would have the deviation 2, not that of the difference of two Poisson counts.
    [Theory]
    [InlineData(Method.Poisson)]
    [InlineData(Method.Ssa)]
    public void A_difference_is_split_in_two(Method method) => HasMoments(
        Run(ReadXmile(Part("stock", "s", "100", "<inflow>f</inflow>") + Part("aux", "a", "5 + 0 * s")
            + Part("flow", "f", "a - 4")), method, 800)["s"], 104, 6);

    [Theory]
    [InlineData("s * 2", "<non_negative/>")]
    [InlineData("MIN(s * 2, s / DT)", "")]
    public void A_limit_does_not_slow_a_random_flow(string rate, string option) => Statistically.Equal(1000 * Math.Exp(-8),
        Run(ReadXmile(Part("stock", "s", "1000", "<outflow>f</outflow>" + option) + Part("flow", "f", rate)), Method.Ssa,
            300)["s"]);

    [Fact]
    public void A_conveyor_holds_each_entity_for_its_transit_time()
    {
        var result = Run(
            ReadXmile(Part("stock", "c", "6", "<inflow>i</inflow><outflow>o</outflow><conveyor><len>3</len></conveyor>")
            + Part("stock", "done", "0", "<inflow>o</inflow>") + Part("flow", "i", "4") + "<flow name='o'/>"), Method.Ssa, 800);
        HasMoments(result["c"], 12, Math.Sqrt(12));
        HasMoments(result["done"], 10, 2);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(Method.Poisson)]
    [InlineData(Method.Ssa)]
    public void Flows_that_read_one_PoFlow_share_its_draw(Method? method)
    {
        var result = Run(
            ReadInsight(Stock("s", "100") + Stock("copy", "100") + Stock("real", "0.5") + Flow("h", "", "real", "0.25")
            + Flow("f", "", "s", "2 * PoFlow(2) - RandPoisson(DT() * 1) / DT()") + Flow("g", "", "copy", "[f]")), method, 800);
        HasMoments(result["s"], 112, 6);
        Assert.Equal((result["s"].Mean, result["s"].Sd), (result["copy"].Mean, result["copy"].Sd));
        Assert.Equal(1.5, result["real"].Max, 9);
    }

    [Fact]
    public void Ode_takes_the_mean_of_PoFlow() =>
        Assert.Equal(6, Run(ReadInsight(Stock("s", "0") + Flow("f", "", "s", "PoFlow(1.5)")), Method.Ode, 20)["s"].Min);

    [Fact]
    public void A_PoFlow_with_no_random_flow_is_refused_by_the_random_methods() =>
        Assert.Contains("'f'", Assert.Throws<ModelException>(
        () => Run(ReadInsight(Stock("s", "0") + Flow("f", "", "s", "PoFlow(1)^2")), Method.Ssa)).Message,
            StringComparison.Ordinal);

    // Four standard errors of the deviation of 800 nearly normal values are a tenth of it.
    private static void HasMoments(OutputSummary found, double mean, double sd)
    {
        Statistically.Equal(mean, found);
        Assert.InRange(found.Sd, 0.9 * sd, 1.1 * sd);
    }
}
