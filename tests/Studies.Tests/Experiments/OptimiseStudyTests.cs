using MathNet.Numerics.Distributions;
using PoissonPlatform.Studies.Experiments;

namespace PoissonPlatform.Studies.Tests.Experiments;

public class OptimiseStudyTests
{
    private const string Newsvendor = """
        param order = 20
        stock Customers = 0
        flow arrival: -> Customers @ 30
        time 0 to 1 step 1
        output profit = 4 * min(Customers, order) - order
        """;

    [Fact]
    public void The_newsvendor_orders_the_critical_fractile()
    {
        var result = new OptimiseStudy().Of(
            Newsvendor, new() { Replications = 40_000 },
                new() { Maximise = "profit", Vary = [Factor.Parse("order=0:60:whole")], Confirm = 40_000 });
        var order = Enumerable.Range(0, 60).First(count => Poisson.CDF(30, count) >= 0.75);
        var profit = Enumerable.Range(0, 150).Sum(count => Poisson.PMF(30, count) * (4 * Math.Min(count, order) - order));

        Assert.Equal((order, true, true), (result.Best["order"], result.Converged, result.Confirmed));
        Assert.Equal(profit, result.Fresh.Mean, result.Fresh.Ci95.High - result.Fresh.Ci95.Low);
        Assert.NotEqual(result.SearchMean, result.Fresh.Mean);
    }

    [Fact]
    public void A_winner_that_was_only_lucky_is_not_confirmed()
    {
        var results = Enumerable.Range(1, 8).Select(seed => new OptimiseStudy().Of(
            Newsvendor, new() { Replications = 2, Seed = (ulong)seed },
            new() { Maximise = "profit", Vary = [Factor.Parse("order=0:60:whole")], Confirm = 4000 }));
        var poor = results.Where(result => Math.Abs(result.Best["order"] - 34) > 4).ToList();
        Assert.NotEmpty(poor);
        Assert.All(poor, result => Assert.False(result.Confirmed));
    }

    [Theory]
    [InlineData("(1 - a)^2 + 100 * (b - a^2)^2", 1, 1)]
    [InlineData("(a - 5)^2 + (b + 0.5)^2", 2, -0.5)]
    public void A_deterministic_minimum_is_found_in_a_valley_or_on_a_bound(string cost, double a, double b)
    {
        var result = Minimise(cost, 1000);
        Assert.True(result.Converged);
        Assert.Equal(a, result.Best["a"], 1e-3);
        Assert.Equal(b, result.Best["b"], 1e-3);
    }

    [Fact]
    public void A_search_that_is_cut_short_says_so() =>
        Assert.Contains(
            "did not converge", Minimise("(1 - a)^2 + 100 * (b - a^2)^2", 12).ToReport().Answer[0], StringComparison.Ordinal);

    private static OptimiseResult Minimise(string cost, int points) => new OptimiseStudy().Of(
        $"param a = 0\nparam b = 0\nlevel x = 0\ntime 0 to 1\noutput y = {cost}", null,
        new() { Minimise = "y", Points = points, Vary = [Factor.Parse("a=-2:2"), Factor.Parse("b=-2:2")] });
}
