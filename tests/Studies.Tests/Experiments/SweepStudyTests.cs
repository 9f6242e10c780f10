using PoissonPlatform.Studies.Experiments;

namespace PoissonPlatform.Studies.Tests.Experiments;

public class SweepStudyTests
{
    private const string Screening = """
        param sensitivity = 0.75
        stock Preclinical = 180
        stock Surfaced = 0
        flow onset: -> Preclinical @ 15
        flow surfacing: Preclinical -> Surfaced @ Preclinical / 12
        at 0: move binomial(Preclinical, sensitivity) from Preclinical
        time 0 to 5 step 0.05
        output cases = Surfaced
        """;

    private const string Sum = "param a = 1\nparam b = 1\nlevel x = 0\ntime 0 to 1\noutput y = a + 10 * b";

    [Fact]
    public void A_grid_holds_every_combination()
    {
        var result = Sweep(Sum, new(), "a=0.1:0.3:3", "b=1:100:3:log");
        Assert.Equal([10.1, 10.2, 10.3, 100.1, 100.2, 100.3, 1000.1, 1000.2, 1000.3],
            result.Points.Select(point => point.Outputs[0].Mean));
        Assert.Equal(0.2, (double)result.ToReport().Json["points"]![1]!["set"]!["a"]!);
    }

    [Fact]
    public void A_latin_hypercube_has_one_point_in_each_part_of_each_range()
    {
        var points = Sweep(Sum, new() { Design = SweepDesign.LatinHypercube, Points = 12 }, "a=0:12", "b=1:12:whole").Points;
        Assert.Equal(Enumerable.Range(0, 12), points.Select(point => (int)point.Set["a"]).Order());
        Assert.Equal(Enumerable.Range(1, 12), points.Select(point => (int)point.Set["b"]).Order());
        Assert.NotEqual(points.OrderBy(point => point.Set["a"]), points.OrderBy(point => point.Set["b"]));
    }

    [Theory]
    [InlineData(Method.Poisson)]
    [InlineData(Method.Ssa)]
    public void Common_random_numbers_cut_the_variance_between_two_screening_tests_tenfold(Method method)
    {
        SweepResult Run(bool independent) => new SweepStudy().Of(
            Screening, new() { Method = method, Replications = 2000 },
                new() { Vary = [Factor.Parse("sensitivity=0.75,0.8")], Independent = independent });
        static double Margin(MeanEstimate estimate) => estimate.Ci95.High - estimate.Mean;
        var common = Run(false);
        var (close, loose) = (common.Points[1].Outputs[0].Difference!, Run(true).Points[1].Outputs[0].Difference!);

        Assert.InRange(close.Mean + 0.05 * 180 * (1 - Math.Exp(-5.0 / 12)), -2 * Margin(close), 2 * Margin(close));
        var seen = Math.Pow(Margin(loose) / Margin(close), 2);
        Assert.True(seen >= 10, $"Only {seen}-fold.");
        Assert.InRange(common.Outputs[0].VarianceSaved.CommonRandomNumbers!.Value / seen, 0.85, 1.15);
    }

    [Fact]
    public void Antithetic_pairs_save_what_theory_says()
    {
        // The correlation of -ln(u) and -ln(1 - u) is 1 - pi^2 / 6.
        var result = new SweepStudy().Of(
            "param m = 1\nparam wait = exponential(m)\nlevel x = 0\ntime 0 to 1\noutput y = wait",
            new() { Replications = 40_000 }, new() { Vary = [Factor.Parse("m=1")], Antithetic = true });
        Assert.Equal(1 / (2 - Math.PI * Math.PI / 6), result.Outputs[0].VarianceSaved.AntitheticPairs!.Value, 0.1);
        Assert.Equal(1, result.Points[0].Outputs[0].Mean, 0.012);
    }

    [Fact]
    public void A_failing_point_is_named() => Assert.Contains("With a = -1", Assert.Throws<SimulationException>(
        () => Sweep("param a = 1\nstock X = 1\nflow f: -> X @ a * X\ntime 0 to 1 step 0.5", new(), "a=1,-1")).Message,
            StringComparison.Ordinal);

    [Theory]
    [InlineData("aa=1,2", "Did you mean 'a'?")]
    [InlineData("a", "write a=LOW:HIGH")]
    [InlineData("a=2:1", "from a lower value")]
    [InlineData("a=0:1:log", "above 0")]
    [InlineData("a=0:1:0.1", "not '0.1'")]
    [InlineData("a=0:1:10000 b=0:1:10000", "pass the limit")]
    [InlineData("a=1 a=2", "twice")]
    public void A_wrong_factor_is_named(string factors, string cause) =>
        Assert.Contains(
            cause, Assert.ThrowsAny<Exception>(() => Sweep(Sum, new(), factors.Split(' '))).Message, StringComparison.Ordinal);

    private static SweepResult Sweep(string text, SweepOptions options, params string[] factors) =>
        new SweepStudy().Of(text, null, options with { Vary = [.. factors.Select(Factor.Parse)] });
}
