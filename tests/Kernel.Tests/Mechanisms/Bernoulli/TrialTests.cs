using MathNet.Numerics.Distributions;

namespace PoissonPlatform.Kernel.Tests.Mechanisms.Trials;

public class TrialTests
{
    private static Simulation OneStep(string text, long replications) => Pos.Prepare(
        $"stock A = 0\nstock B = 0\n{text}\ntime 0 to 1 step 1",
            new RunSettings { Replications = replications, Method = Method.Bernoulli });

    [Fact]
    public void Competing_outflows_share_one_trial_however_large_the_stock()
    {
        var simulation = OneStep("stock X = 400\nflow a: X -> A @ 0.2 * X\nflow b: X -> B @ 0.1 * X", 10_000);
        Assert.True(simulation.Sample("B").Fit(k => Binomial.PMF(0.1, 400, k)) > Statistically.Level);
        var left = simulation.Sample("X");
        Assert.True(left.Fit(k => Binomial.PMF(0.7, 400, k)) > Statistically.Level);
        Assert.True(left.Fit(k => Poisson.PMF(120, 400 - k)) < Statistically.Level);
    }

    [Fact]
    public void Pairs_and_single_members_each_keep_their_mean()
    {
        var result = OneStep("stock X = 9\nflow single: X -> A @ 2\nflow pair: 2 X -> B @ 1.5", 40_000).Run();
        Statistically.Equal(2, result["A"]);
        Statistically.Equal(1.5, result["B"]);
    }

    [Fact]
    public void A_step_that_is_too_long_is_capped_with_a_warning()
    {
        var result = OneStep("stock X = 5\nflow a: X -> A @ 5 * X\nflow b: X -> B @ 5 * X", 4000).Run();
        Assert.Equal((0, 0), (result["X"].Min, result["X"].Max));
        Statistically.Equal(2.5, result["B"]);
        Assert.Contains(result.Warnings, warning => warning.Contains("too long for flow 'a'")
            && warning.Contains("A step of 0.1"));
    }
}
