using MathNet.Numerics.Distributions;

namespace PoissonPlatform.Kernel.Tests.Lowering;

/// <summary>Where a draw stands decides how often it is made.</summary>
public class DrawTests
{
    public static TheoryData<Method> Methods => [Method.Poisson, Method.Ssa, Method.Ode];

    private static Simulation Prepare(string text, Method? method, long runs = 10_000) =>
        Pos.Prepare(text, new RunSettings { Replications = runs, Method = method });

    [Theory, MemberData(nameof(Methods))]
    public void A_start_value_is_drawn_once_and_seen_by_the_others(Method method)
    {
        var simulation = Prepare("stock S = 1000 - I\nstock I = discrete_uniform(0, 3)\ntime 0 to 1\noutput all = S + I", method);
        Assert.All(simulation.Sample("all"), all => Assert.Equal(1000, all));
        Assert.True(simulation.Sample("I").Fit(k => k <= 3 ? 0.25 : 0) > Statistically.Level);
    }

    [Theory]
    [InlineData(Method.Poisson)]
    [InlineData(Method.Ssa)]
    public void A_random_parameter_holds_for_its_whole_replication(Method method)
    {
        // A Poisson count with an exponential mean is geometric.
        const string Text = "param r = exponential(1)\nparam q = 2 * r\nstock X = 0\nflow f: -> X @ q\ntime 0 to 1 step 0.1";
        var counts = Prepare(Text, method).Sample("X");
        Assert.True(counts.Fit(k => Math.Pow(2.0 / 3, k) / 3) > Statistically.Level);
        Assert.True(counts.Fit(k => Math.Pow(0.69, k) * 0.31) < Statistically.Level);
    }

    [Theory, MemberData(nameof(Methods))]
    public void A_draw_in_a_formula_is_made_once_per_step_for_all_its_readers(Method method)
    {
        var simulation = Prepare("""
            let w = normal(0, 1)
            level x = 0
            level y = 0
            flow f: -> x @ w
            flow g: -> y @ w
            time 0 to 1 step 0.25
            """, method, 5000);
        var x = simulation.Sample("x");
        Assert.Equal(x, simulation.Sample("y"));
        Assert.True(Statistically.KolmogorovSmirnov(x, v => Normal.CDF(0, 0.5, v)) > Statistically.Level);
        Assert.True(Statistically.KolmogorovSmirnov(x, v => Normal.CDF(0, 1 / Math.Sqrt(3), v)) < Statistically.Level);
    }

    [Fact]
    public void A_draw_in_a_rate_needs_a_step() => Assert.Contains(
        "once per step",
        Assert.Throws<ModelException>(() => Prepare("stock X = 0\nflow f: -> X @ uniform(0, 1)\ntime 0 to 1", Method.Ssa))
            .Message,
        StringComparison.Ordinal);

    [Theory]
    [InlineData(Method.Poisson)]
    [InlineData(Method.Ssa)]
    [InlineData(Method.Bernoulli)]
    [InlineData(Method.Entities)]
    [InlineData(Method.Markov)]
    public void Each_claim_draws_its_own_amount(Method method)
    {
        var paid =
            Prepare("level paid = 0\nflow claim: -> exponential(500) paid @ 10\ntime 0 to 1 step 0.5", method).Sample("paid");
        var totals = paid.Order().Where((_, i) => i % 10 == 5).ToArray();
        double Cdf(double mean, double x) =>
            Math.Exp(-10) + Enumerable.Range(1, 40).Sum(n => Poisson.PMF(10, n) * Gamma.CDF(n, 1 / mean, x));
        double Gap(double mean) =>
            totals.Select((x, i) => Math.Abs(Cdf(mean, x) - (i + 0.55) / totals.Length)).Max() * Math.Sqrt(paid.Length);

        // Kolmogorov's statistic passes 2.23 one time in ten thousand.
        Assert.InRange(Gap(500), 0, 2.23);
        Assert.True(Gap(530) > 2.23);
    }

    [Fact]
    public void The_deterministic_model_moves_the_mean_amount() => Assert.Equal(
        5000, Prepare("level paid = 0\nflow claim: -> exponential(500) paid @ 10\ntime 0 to 1", Method.Ode, 1)
            .Run()["paid"].Mean, 1e-6);

    [Theory, MemberData(nameof(Methods))]
    public void Screening_meets_its_exact_counts(Method method)
    {
        foreach (var (share, surfacing) in new[] { ("0.75", 28.9975), ("0", 75) })
        {
            var result = Prepare($"""
                stock P = 180
                stock Treated = 0
                flow onset: -> P @ 15
                flow surface: P -> @ P / 12
                at 0: move binomial(P, {share}) from P to Treated
                time 0 to 5 step 0.05
                output cases = total(surface)
                """, method, method == Method.Ode ? 1 : 4000).Run();

            // Euler steps of 0.05 lower the screened count by 0.08.
            Statistically.Equal(surfacing, result["cases"], bias: method == Method.Poisson ? 0.08 : 1e-3);
        }
    }
}
