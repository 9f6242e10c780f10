using MathNet.Numerics.Distributions;
using static PoissonPlatform.Kernel.Tests.Mechanisms.Levels.Lines;

namespace PoissonPlatform.Kernel.Tests.Mechanisms.Levels;

public class MemoryTests
{
    private static readonly RunSettings Euler = new() { Integrator = Integrator.Euler };

    [Theory]
    [InlineData("lag(sin(5 * t) + 2, 1.5)", 1, 2)]
    [InlineData("lag(sin(5 * t) + 2, 1.5)", 9.5, 2.745113160479349)]
    [InlineData("lag(x, 2, -7)", 1, -7)]
    [InlineData("lag(x, 2, -7)", 2, 1)]
    [InlineData("lag(x, 2, x)", 1, 1)]
    [InlineData("lag(x, 2)", 5, 0.049787068367864)]
    [InlineData("lag(x, t / 2)", 4, 0.135335283236613)]
    [InlineData("lag(x, 0)", 1, 0.367879441171442)]
    [InlineData("lag(square, 3, square)", 1, 4)]
    [InlineData("lag(lag(t, 1, t), 2, lag(t, 1, t))", 0.5, -2.5)]
    [InlineData("lag(step(1, 0.1), 0.2)", 0.3, 1)]
    [InlineData("time_average(x)", 2, 0.432332358381694)]
    [InlineData("time_average(x)", 0, 1)]
    [InlineData("time_average(t > 3)", 4, 0.25)]
    [InlineData("peak(t * x)", 9, 0.367879441171442)]
    [InlineData("peak(t * sin(t))", 13, 7.916727371587782)]
    [InlineData("peak(min(t, 7 - 2 * t))", 9, 7.0 / 3)]
    [InlineData("peak(mod(t, 2))", 5, 2)]
    [InlineData("peak(-x)", 1, -0.367879441171442)]
    [InlineData("smooth(5, 2, 3)", 1, 5)]
    [InlineData("smooth(5, 2, 1, 0)", 2, 3.160602794142788)]
    [InlineData("delay(x, 0, 3)", 1, 0.367879441171442)]
    public void A_function_with_memory_has_its_closed_form(string call, double time, double exact) => Assert.Equal(exact, Final(
        $"level x = 1 | flow f: x -> @ x | let square = t^2 | output y = {call}", "y", new() { Until = time }), 3e-8);

    [Theory]
    [InlineData("smooth", 1)]
    [InlineData("smooth", 3)]
    [InlineData("delay", 3)]
    [InlineData("delay", 40)]
    public void The_answer_to_a_step_is_the_Erlang_distribution(string function, int order)
    {
        var series = Run($"let y = {function}(2 + step(1, 1), 4, {order}) | time 0 to 9", new() { Every = 1, Record = ["y"] })
            .Series!;
        for (var k = 1; k <= 9; k++) Assert.Equal(2 + Erlang.CDF(order, order / 4.0, k - 1), series["y"].Mean[k], 1e-7);
    }

    [Theory]
    [InlineData(Integrator.Adaptive)]
    [InlineData(Integrator.Euler)]
    [InlineData(Integrator.Rk4)]
    public void A_delay_shorter_than_the_step_is_never_negative_and_loses_nothing(Integrator integrator)
    {
        var result = Run("let out = delay(pulse(100, 2), 0.5, 3) | level sum = 0 | flow f: -> sum @ out | time 0 to 40 step 1",
            new() { Integrator = integrator, Every = 1, Record = ["out"] });
        Assert.True(result.Series!["out"].Mean.Min() > -1e-8);
        Assert.Equal(100, result["sum"].Mean, 1e-6);
        Assert.Equal(integrator != Integrator.Adaptive, result.Warnings.Any(warning =>
            warning.Contains("A step of 0.1 would do")));
    }

    [Fact]
    public void A_delay_whose_time_drops_lets_out_what_it_held()
    {
        // It holds 40 and then 20, so 20 more come out than go in.
        Assert.Equal(620, Final("level out = 0 | flow f: -> out @ delay(10, if(t < 5, 4, 2), 3) | time 0 to 60", "out"), 1e-6);
    }

    [Fact]
    public void A_delay_equation_follows_the_method_of_steps()
    {
        // x' = -x(t - 1) from a constant 1 is the sum over k of (-1)^k (t - k + 1)^k / k!.
        var exact = Enumerable.Range(0, 7).Sum(k => Math.Pow(k - 7, k) / MathNet.Numerics.SpecialFunctions.Factorial(k));
        Assert.Equal(exact, Final("level x = 1 | flow f: x -> @ lag(x, 1) | time 0 to 6", "x"), 1e-7);
    }

    [Fact]
    public void A_formula_may_read_its_own_past() =>
        Assert.Equal(5, Final("let n = lag(n, 1, 0) + 1 | time 0 to 4.5 | output y = n", "y"));

    [Fact]
    public void Under_Euler_a_lag_of_whole_steps_repeats_the_digits()
    {
        var series = Run("level x = 1 | flow f: x -> @ r | let r = x / 3 + (t >= 1) | let y = lag(r, 0.3) | time 0 to 3 step 0.1",
            Euler with { Every = 0.1, Record = ["r", "y"] }).Series!;
        for (var k = 3; k <= 30; k++) Assert.Equal(series["r"].Mean[k - 3], series["y"].Mean[k], 1e-14);
    }

    [Theory]
    [InlineData(Method.Ssa)]
    [InlineData(Method.Poisson)]
    public void The_lag_of_a_stock_is_that_stock_earlier_and_drives_flows(Method method)
    {
        var simulation = Prepare(
            "stock N = 0 | stock B = 0 | flow n: -> N @ 3 | flow b: -> B @ late | let late = lag(N, 2) | time 0 to 4 step 0.05",
            new() { Method = method, Every = 2, Record = ["N", "late"], Replications = 1000 });
        Assert.All(simulation.Rows(), row => Assert.Equal(row[^4], row[^1]));

        // A slice's births are counted only at its end, half a step late on average.
        Statistically.Equal(method == Method.Poisson ? 6 - 3 * 0.05 : 6, simulation.Run()["B"]);
    }

    [Theory]
    [InlineData(Method.Ssa)]
    [InlineData(Method.Poisson)]
    public void A_stocks_peak_and_average_are_those_of_its_path(Method method)
    {
        var simulation = Prepare(
            "stock X = 5 | flow b: -> X @ 5 | flow d: X -> @ X | time 0 to 4 step 0.125"
            + "| output top = peak(X) | output mean = time_average(X)",
            new() { Method = method, Every = method == Method.Ssa ? 1e-4 : 0.125, Replications = 5 });
        var outputs = simulation.Shape.Outputs;
        Assert.All(simulation.Rows(), row =>
        {
            Assert.Equal(row[outputs.Length..].Max(), row[outputs.IndexOf("top")]);
            Assert.Equal(row[outputs.Length..^1].Average(), row[outputs.IndexOf("mean")], method == Method.Ssa ? 1e-3 : 1e-12);
        });
    }

    [Fact]
    public void A_condition_on_a_lag_is_met_when_the_jump_comes_back() => Assert.Equal(3.5, Final(
        "level x = 0 | at 1: set x = 1 | stop when lag(x, 2.5) > 0 | time 0 to 9 | output end = t", "end"), 1e-13);

    [Fact]
    public void A_rate_may_read_a_peak() => Assert.Equal(1 + 10 - Math.PI / 2, Final(
        "level y = 0 | flow f: -> y @ peak(sin(t)) | time 0 to 10", "y"), 1e-7);

    [Theory]
    [InlineData("smooth(t, -1)", "must be 0 or more")]
    [InlineData("lag(t, -1)", "must be 0 or more")]
    [InlineData("delay(t, 1, 2.5)", "whole order")]
    [InlineData("delay(t, 1, t)", "whole order")]
    [InlineData("smooth(t, 1, 1e9)", "limit of 1000")]
    public void A_wrong_time_or_order_is_refused(string call, string cause) =>
        Assert.Contains(cause, Assert.Throws<ModelException>(() => Prepare($"output y = {call} | time 0 to 1")).Message);

    [Theory]
    [InlineData("lag(t, 1 - t)")]
    [InlineData("smooth(1, if(t < 1, 1, -1))")]
    public void A_time_that_turns_negative_is_an_error_that_names_the_call(string call) =>
        Assert.Contains(call, Failure($"output y = {call} | time 0 to 3").Message);
}
