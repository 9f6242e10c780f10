using static PoissonPlatform.Kernel.Tests.Mechanisms.Levels.Lines;

namespace PoissonPlatform.Kernel.Tests.Mechanisms.Levels;

public class LevelTests
{
    [Fact]
    public void A_level_may_go_below_zero() =>
        Assert.Equal(-950, Final("level x = 0 | flow f: -> x @ t - 100 | time 0 to 10", "x"), 1e-9);

    [Fact]
    public void Names_of_functions_and_keywords_may_name_params() => Assert.Equal(6, Final(
        "param lambda = 1 | param gamma = 1 | param beta = 1 | param e = 1 | param class = 1 | param Sa = 1 | level S = 0"
        + "| flow f: -> S @ lambda + gamma + beta + e + class + Sa | time 0 to 1", "S"));

    [Theory]
    [InlineData(0.5, 0.367879)]
    [InlineData(1, 0.135335)]
    public void A_dependent_param_follows_the_one_that_is_set(double k1, double exact) => Assert.Equal(exact, Final(
        "param k2 = 2 * k1 | param k1 = 0.5 | level x = 1 | flow f: x -> @ k2 * x | time 0 to 1", "x",
            Ode with { Set = Ode.Set.Add("k1", k1) }), 5e-7);

    [Theory]
    [InlineData("if(t > 50 and t < 50.001, 1000, 0)", 1)]
    [InlineData("max(0, 1 - 100 * abs(t - 50))", 0.01)]
    [InlineData("spike(t)", 0.5)]
    [InlineData("stairs(t)", 0.02)]
    [InlineData("mod(t, 1) < 0.01", 1)]
    [InlineData("floor(t)", 4950)]
    [InlineData("ceil(t) + round(t)", 10050)]
    [InlineData("step(2, 99.999) + ramp(1, 99)", 0.502)]
    [InlineData("pulse(3, 20, 30)", 9)]
    [InlineData("sin(7 * t) > 0.999", 112 * 2 * 0.04472508716873 / 7)]
    [InlineData("exp(-(t - 50)^2)", 1.772453850905516)]
    public void Nothing_that_happens_in_time_is_stepped_over(string rate, double integral) => Assert.Equal(integral, Final(
        "table spike = (60, 0), (60.005, 100), (60.01, 0) | table stairs = (0, 0), (70, 2), (70.01, 0) steps"
        + $"| level x = 0 | flow f: -> x @ {rate} | time 0 to 100 step 0.001", "x"), 1e-7);

    [Fact]
    public void A_branch_need_have_no_value_where_it_is_not_taken() =>
        Assert.Equal(0.4,
            Final("level x = 1 | level y = 0 | flow f: x -> @ 1 | flow g: -> y @ if(x > 0, x^1.5, 0) | time 0 to 3", "y"), 1e-7);

    [Fact]
    public void A_rate_need_have_no_value_after_an_event_ends_it() => Assert.Equal(2.0 / 3, Final(
        "param until = 1 | level y = 0 | flow g: -> y @ sqrt(until - t) | at 1: set until = 9"
        + "| stop when until > 1 | time 0 to 3", "y"), 1e-7);

    [Theory]
    [InlineData(Integrator.Euler, 0.9)]
    [InlineData(Integrator.Rk4, 0.9048375)]
    public void A_fixed_step_multiplies_by_its_methods_factor(Integrator integrator, double factor)
    {
        var settings = new RunSettings { Integrator = integrator, Every = 0.1 };
        var path = Run("level x = 1 | flow f: x -> @ x | time 0 to 3 step 0.1", settings).Series!["x"].Mean;
        for (var k = 0; k <= 30; k++) Assert.Equal(Math.Pow(factor, k), path[k], 1e-14);
    }

    [Theory]
    [InlineData("step(1, 1.3)", 1.5)]
    [InlineData("t >= 1.3", 1.5)]
    [InlineData("t > 1", 1.75)]
    [InlineData("pulse(2, 1.3)", 2)]
    public void Euler_sees_a_change_at_the_next_point_of_its_lattice(string rate, double sum) => Assert.Equal(sum, Final(
        $"level x = 0 | flow f: -> x @ {rate} | time 0 to 3 step 0.25", "x", new() { Integrator = Integrator.Euler }));

    [Theory]
    [InlineData(null)]
    [InlineData(Integrator.Stiff)]
    public void A_stiff_network_meets_its_published_value(Integrator? integrator) => Assert.Equal(0.7158270687, Final(
        "level A = 1 | level B = 0 | level C = 0 | flow a: A -> B @ 0.04 * A | flow b: 2 B -> B + C @ 3e7 * B^2"
        + "| flow c: B + C -> A + C @ 1e4 * B * C | time 0 to 40", "A", new() { Integrator = integrator }), 1e-8);

    [Fact]
    public void A_level_that_is_pushed_from_both_sides_slides_along_the_edge()
    {
        // It empties at t = 1, and passes on just its inflow until that passes 5 at t = 6.
        var result = Run(
            "level x = 3 | level y = 0 | flow fill: -> x @ 2 + ramp(3, 5) | flow drain: x -> y @ if(x > 0, 5, 0) | time 0 to 8");
        Assert.Equal(6, result["x"].Mean, 1e-6);
        Assert.Equal(3 + 16 + 13.5 - 6, result["y"].Mean, 1e-6);
    }

    [Fact]
    public void A_level_slides_along_an_edge_that_moves() =>
        Assert.Equal(Math.Sin(9), Final("level x = 1 | flow f: -> x @ if(x < sin(t), 2, -2) | time 0 to 9", "x"), 1e-5);

    [Theory]
    [InlineData("exp(1000 + x)", "flow 'f' has the rate Infinity", 0)]
    [InlineData("sqrt(2 - t)", "flow 'f' has the rate NaN", 2)]
    [InlineData("x^2", "level 'x'", 1)]
    [InlineData("1 / (2 - t)^2", "flow 'f'", 2)]
    public void A_rate_that_cannot_be_followed_is_named_with_its_time(string rate, string cause, double time)
    {
        var failure = Failure($"level x = 1 | flow f: -> x @ {rate} | time 0 to 5");
        Assert.Contains(cause, failure.Message);
        Assert.Contains("replication 0", failure.Message);
        Assert.Equal(time, failure.Time, 1e-6);
    }
}
