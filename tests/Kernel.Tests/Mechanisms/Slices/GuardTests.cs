using MathNet.Numerics.Distributions;

namespace PoissonPlatform.Kernel.Tests.Mechanisms.Slices;

public class GuardTests
{
    private const string TwoOutflows = """
        stock X = 5
        stock A = 0
        stock B = 0
        flow a: X -> A @ 5 * X
        flow b: X -> B @ 5 * X
        time 0 to 3
        output all = X + A + B
        """;

    private static Simulation OneStep(string text, Guard guard = Guard.Mean) =>
        Pos.Prepare(text + "\ntime 0 to 1 step 1", new RunSettings { Replications = 40_000, Guard = guard });

    [Theory]
    [InlineData(0.1, Guard.Mean, false)]
    [InlineData(1, Guard.Mean, true)]
    [InlineData(1, Guard.Clamp, true)]
    public void A_stock_is_never_overdrawn(double dt, Guard guard, bool warns)
    {
        var result = Pos.Run(TwoOutflows, new RunSettings { Replications = 5000, Dt = dt, Guard = guard });
        Assert.Equal((0, 5, 5), (result["X"].Min, result["all"].Min, result["all"].Max));
        Assert.Equal(warns,
            result.Warnings.Any(warning => warning.Contains("flow 'a'") && warning.Contains("A step of 0.1 would do")));
    }

    [Fact]
    public void A_small_stock_loses_a_binomial_count_with_the_plain_mean()
    {
        var left = OneStep("stock X = 6\nstock Y = 0\nflow f: X -> Y @ 0.3 * X").Sample("Y");
        Assert.True(left.Fit(k => Binomial.PMF(0.3, 6, k)) > Statistically.Level);
        Assert.True(left.Fit(k => Binomial.PMF(1 - Math.Exp(-0.3), 6, k)) < Statistically.Level);
    }

    [Fact]
    public void A_large_stock_loses_a_poisson_count()
    {
        var left = OneStep("stock X = 100\nstock Y = 0\nflow f: X -> Y @ 0.2 * X").Sample("Y");
        Assert.True(left.Fit(k => Poisson.PMF(20, k)) > Statistically.Level);
        Assert.True(left.Fit(k => Binomial.PMF(0.2, 100, k)) < Statistically.Level);
    }

    [Fact]
    public void The_stated_bound_on_an_overdraw_holds_for_every_mean()
    {
        for (var mean = 0.25; mean < 300; mean += 0.25)
            Assert.True(MathNet.Numerics.SpecialFunctions.GammaLowerRegularized(Math.Ceiling(2 * mean + 32) + 1, mean) < 1e-17);
    }

    [Fact]
    public void The_outflows_of_a_stock_split_it_as_one_multinomial()
    {
        var cells = OneStep("""
            stock X = 4
            stock A = 0
            stock B = 0
            stock C = 0
            flow a: X -> A @ 0.2 * X
            flow b: X -> B @ 0.3 * X
            flow c: X -> C @ 0.4 * X
            output cell = 25 * A + 5 * B + C
            """).Sample("cell");
        var multinomial = new Multinomial([0.2, 0.3, 0.4, 0.1], 4);
        double Probability(int cell) => 4 - cell / 25 - cell / 5 % 5 - cell % 5 is >= 0 and var rest
            ? multinomial.Probability([cell / 25, cell / 5 % 5, cell % 5, rest])
            : 0;
        Assert.True(cells.Fit(Probability) > Statistically.Level);
    }

    [Fact]
    public void A_flow_with_two_contested_sources_keeps_its_mean()
    {
        var result = OneStep("""
            stock A = 1
            stock B = 1
            stock C = 0
            flow a: A -> @ 0.3 * A
            flow b: B -> @ 0.2 * B
            flow join: A + B -> C @ 0.25 * A * B
            """).Run();
        Statistically.Equal(0.25, result["C"]);
        Assert.Equal((0, 0), (result["A"].Min, result["B"].Min));
    }

    [Fact]
    public void A_catalyst_does_not_limit_its_flow()
    {
        var simulation = OneStep("stock G = 1\nstock M = 0\nflow make: G -> G + M @ 7 * G");
        Assert.True(simulation.Sample("M").Fit(k => Poisson.PMF(7, k)) > Statistically.Level);
        Assert.Empty(simulation.Run().Warnings);
    }

    [Fact]
    public void Clamping_cuts_a_poisson_count()
    {
        var left = OneStep("stock X = 3\nstock Y = 0\nflow f: X -> Y @ 2", Guard.Clamp).Sample("Y");
        Assert.True(left.Fit(k => k < 3 ? Poisson.PMF(2, k) : k == 3 ? 1 - Poisson.CDF(2, 2) : 0) > Statistically.Level);
    }

    [Fact]
    public void With_no_guard_a_stock_goes_negative_and_a_warning_counts_it()
    {
        var result = Pos.Run("stock X = 2\nflow f: X -> @ 0.9 * X\ntime 0 to 5 step 1",
            new RunSettings { Replications = 2000, Guard = Guard.None });
        Assert.True(result["X"].Min < 0);
        Assert.Contains(result.Warnings, warning => warning.Contains("Flow 'f' had a negative mean"));
        Assert.Contains(result.Warnings, warning => warning.Contains("Stock 'X' was negative"));
    }

    [Fact]
    public void An_empty_source_turns_its_flow_off_with_no_warning()
    {
        var result = Pos.Run("stock X = 0\nstock Y = 0\nflow f: X -> Y @ 100 + X / (X + Y)\ntime 0 to 5 step 1", 100);
        Assert.Equal(0, result["Y"].Max);
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void An_end_between_two_steps_cuts_the_last_slice_short()
    {
        var born = Pos.Prepare("stock X = 0\nflow f: -> X @ 4\ntime 0 to 1.25 step 1", new RunSettings { Replications = 20_000 })
            .Sample("X");
        Assert.True(born.Fit(k => Poisson.PMF(5, k)) > Statistically.Level);
    }
}
