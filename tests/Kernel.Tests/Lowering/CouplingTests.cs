using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using PoissonPlatform.Kernel.Ensembles;
using PoissonPlatform.Kernel.Tests.Mechanisms;

namespace PoissonPlatform.Kernel.Tests.Lowering;

public class CouplingTests
{
    private const int Runs = 20_000;

    public static TheoryData<Method> Methods => EveryMethodTests.Methods;

    private static Simulation Prepare(string flows, Method? method = null, long runs = Runs, double dt = 0.5) => Pos.Prepare(
        $"stock A = 0\nstock B = 0\nstock C = 0\n{flows}\ntime 0 to 1",
            new RunSettings { Replications = runs, Method = method, Dt = dt });

    private static void AssertPair(Simulation simulation, double meanA, double meanB, double correlation)
    {
        var (a, b) = (simulation.Sample("A"), simulation.Sample("B"));
        Assert.True(a.Fit(k => Poisson.PMF(meanA, k)) > Statistically.Level);
        Assert.True(b.Fit(k => Poisson.PMF(meanB, k)) > Statistically.Level);
        Assert.True(b.Fit(k => Poisson.PMF(1.06 * meanB, k)) < Statistically.Level);
        Assert.Equal(correlation, Correlation.Pearson(a, b), 4 / Math.Sqrt(Runs));
    }

    [Theory, MemberData(nameof(Methods))]
    public void Correlated_flows_keep_their_own_laws(Method method) =>
        AssertPair(Prepare("flow a: -> A @ 4\nflow b: -> B @ 6 with a correlation 0.6", method), 4, 6, 0.6);

    [Theory]
    [InlineData(4, 6, -0.5)]
    [InlineData(1.2, 1.2, -0.4)]
    [InlineData(40, 40, -0.9)]
    public void Antithetic_draws_give_a_negative_correlation(double a, double b, double correlation) => AssertPair(
        Prepare(FormattableString.Invariant($"flow a: -> A @ {a}\nflow b: -> B @ {b} with a correlation {correlation}")), a, b,
            correlation);

    [Theory, MemberData(nameof(Methods))]
    public void Flows_with_equal_rates_can_share_every_event(Method method)
    {
        var result = Prepare("""
            flow a: -> A @ 5
            flow b: -> B @ 5 with a
            flow c: -> C @ 5 with a
            output apart = abs(A - B) + abs(A - C) + abs(total(a) - A) + abs(total(c) - C)
            output rates = a + b + c
            """, method, 1000).Run();
        Assert.Equal((0, 15), (result["apart"].Max, result["rates"].Mean));
        Statistically.Equal(5, result["C"]);
    }

    [Theory, MemberData(nameof(Methods))]
    public void A_partner_that_runs_dry_costs_the_other_nothing(Method method)
    {
        var simulation = Prepare("stock X = 2\nflow a: X -> A @ 6\nflow b: -> B @ 6 with a", method, 5000, 0.01);
        Statistically.Equal(6, simulation.Run()["B"]);
    }

    [Theory, MemberData(nameof(Methods))]
    public void Rates_that_read_the_time_keep_their_means_in_a_chain_of_partners(Method method)
    {
        var result = Prepare("""
            stock X = 3
            flow a: X -> A @ X
            flow b: -> B @ 0.3 * (9 + t) with a correlation 0.3
            flow c: -> C @ (9 + t) * 0.1 * 3 with b
            output apart = abs(B - C)
            """, method, 100, 0.05).Run();
        Statistically.Equal(2.85, result["B"]);
        Assert.Equal(0, result["apart"].Max);
    }

    [Fact]
    public void Coupled_flows_draw_their_own_amounts()
    {
        var simulation =
            Prepare("level x = 0\nlevel y = 0\nflow a: -> exponential(1) x @ 5\nflow b: -> exponential(1) y @ 5 with a");
        Assert.Equal(0.5, Correlation.Pearson(simulation.Sample("x"), simulation.Sample("y")), 4 / Math.Sqrt(Runs));
    }

    [Theory]
    [InlineData(Method.Poisson)]
    [InlineData(Method.Ssa)]
    public void Coupled_flows_run_in_vector_lanes(Method method) =>
        Assert.True(Prepare("flow a: -> A @ 4\nflow b: A -> B @ A with a correlation 0.3", method).Execution.Lanes > 1);

    [Fact]
    public void The_deterministic_model_ignores_a_coupling() =>
        Assert.Equal(6, Prepare("flow a: -> A @ 4\nflow b: -> B @ 6 with a correlation -0.5", Method.Ode, 1)
            .Run()["B"].Mean, 1e-9);

    [Fact]
    public void A_bad_rate_is_blamed_on_its_own_flow() => Assert.Contains(
        "flow 'b' has the negative rate -1",
        Assert.Throws<SimulationException>(() => Prepare("flow a: -> A @ 4\nflow b: -> B @ -1 with a").Run())
            .Message, StringComparison.Ordinal);

    [Fact]
    public void Rates_that_start_too_far_apart_give_a_warning() =>
        Assert.Contains("no correlation past 0.5",
            Assert.Single(Prepare("flow a: -> A @ 4\nflow b: -> B @ 1 + A with a correlation 0.9").Warnings));

    [Theory]
    [InlineData("@ 4 with a correlation -0.5", Method.Ssa, "only sliced flows")]
    [InlineData("@ 4 with a correlation -0.5", Method.Bernoulli, "only sliced flows")]
    [InlineData("@ 1 with a correlation 0.9", null, "no correlation past 0.5")]
    [InlineData("@ 0.25 with a correlation -0.9", null, "in a step of 0.5")]
    [InlineData("@ 4 with a correlation 2", null, "from -1 to 1")]
    [InlineData("@ 4 with a by ssa", null, "the same 'by'")]
    [InlineData("@ 4 with c\nflow c: -> C @ 1 with b", null, "circle")]
    [InlineData("@ 4 with c\nlevel x = 0\nflow c: -> x @ 1", null, "'c' is deterministic")]
    public void What_cannot_be_shared_is_refused_by_name(string rest, Method? method, string cause) => Assert.Matches(
        $"Flow 'b' cannot share.*{cause}",
            Assert.Throws<ModelException>(() => Prepare($"flow a: -> A @ 4\nflow b: -> B {rest}", method)).Message);
}
