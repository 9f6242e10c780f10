using PoissonPlatform.Studies.Papers;

namespace PoissonPlatform.Studies.Tests.Papers;

public class ReproduceTests
{
    private static readonly Lazy<ReproduceResult> Result =
        new(() => new ReproduceStudy().Run(new() { Seed = 1, Replications = 1000 }, new(), Desk.Context));

    [Theory]
    [InlineData(1, 53.936)]
    [InlineData(2, 68.052)]
    [InlineData(3, 74.957)]
    [InlineData(5, 81.76847)]
    [InlineData(10, 87.882)]
    public void Final_sizes_are_those_of_balls_equations(int phases, double size) =>
        Assert.Equal(size, Theory.MeanFinalSize(1000, 1, 0.0003, 4, phases), 5e-4);

    [Theory]
    [InlineData(0.02, 235.83)]
    [InlineData(1, 276.16)]
    [InlineData(5, 574.41)]
    [InlineData(10, 1323.37)]
    public void Mean_growth_is_that_of_eulers_steps(double hold, double mean) =>
        Assert.Equal(mean, Theory.MeanGrowth(hold), 5e-3);

    // A sample in which a rare early extinction is missing understates its own spread, so tiny errors get an absolute allowance.
    [Fact]
    public void Our_values_agree_with_the_exact_ones() => Assert.All(Result.Value.Findings.Where(f => f.Exact is not null), f =>
    {
        var allowed = f.Ci95 is { } interval ? 1.02 * (interval.High - interval.Low) : 2e-3 * f.Exact!.Value;
        Assert.Equal(
            f.Exact!.Value, f.Ours, allowed + (f.Quantity.StartsWith("Table 2", StringComparison.Ordinal) ? 1e-3 : 1e-9));
    });

    [Theory]
    [InlineData("Table 1: size, Erlang 10", Agreement.Off)]
    [InlineData("Table 1: size, Erlang 5", Agreement.Agrees)]
    [InlineData("Table 1: size, deterministic", Agreement.StepError)]
    [InlineData("Example 2: force 1 left", Agreement.Agrees)]
    public void A_printed_value_is_judged_against_the_exact_one(string quantity, Agreement verdict) =>
        Assert.Equal(verdict, Result.Value.Findings.Single(finding => finding.Quantity == quantity).Verdict);

    [Fact]
    public void The_docs_have_a_row_for_every_finding()
    {
        var page = File.ReadAllText(Checkout.File("docs/reproduce.md"));
        Assert.All(Result.Value.Findings, finding => Assert.Contains($"| {finding.Quantity} |", page, StringComparison.Ordinal));
    }
}
