using static PoissonPlatform.Kernel.Tests.Mechanisms.Levels.Lines;

namespace PoissonPlatform.Kernel.Tests.Mechanisms.Levels;

public class ConditionTests
{
    private const string Fall =
        "level h = 50 | level v = 0 | flow fall: h -> @ v | flow pull: -> v @ 9.8 | level n = 0 | level hit = 0 |";

    [Fact]
    public void A_condition_fires_each_time_in_every_replication()
    {
        var count = Run("level x = 0 | stock n = 0 | stock B = 0 | flow f: -> x @ 1 | flow b: -> B @ 3 + x by ssa"
            + "| when x >= 1: set x = 0; set n = n + 1 | time 0 to 10.5", new() { Replications = 50 })["n"];
        Assert.Equal((10, 10), (count.Min, count.Max));
    }

    [Theory]
    [InlineData("h <= 0")]
    [InlineData("h < 0")]
    [InlineData("h^3 <= 0")]
    [InlineData("h == 0")]
    [InlineData("h^3 == 0")]
    [InlineData("not (h != 0)")]
    [InlineData("floor(h) == -1")]
    public void A_trigger_fires_once_at_its_root_however_flat(string condition)
    {
        var result = Run(Fall + $"when {condition}: set n = n + 1; set hit = t | time 0 to 5");
        Assert.Equal(1, result["n"].Mean);
        Assert.Equal(Math.Sqrt(50 / 4.9), result["hit"].Mean, 1e-9);
    }

    [Theory]
    [InlineData("h == 7.3")]
    [InlineData("h < 7.3")]
    [InlineData("t == 1.7")]
    [InlineData("t > 1.7 and v >= 20")]
    public void A_stop_condition_is_true_when_the_run_stops(string condition) =>
        Assert.Equal(1, Final(Fall + $"stop when {condition} | output holds = {condition}", "holds"));

    [Fact]
    public void A_condition_that_holds_only_briefly_within_a_step_is_seen() => Assert.Equal(1, Final(
        "level x = 0 | level n = 0 | flow f: -> x @ 10 - 2 * t | when x > 24.999999: set n = n + 1 | time 0 to 900", "n"));

    [Theory]
    [InlineData(">", 1)]
    [InlineData("==", 2)]
    [InlineData("<", 1)]
    public void Rounding_at_a_slow_crossing_fires_nothing_twice(string comparison, int count)
    {
        for (var k = 1; k <= 20; k++)
        {
            Assert.Equal(count, Final(
                $"level x = 0 | level n = 0 | flow f: -> x @ 10 - 2 * t"
                + $"| when x {comparison} 25 - {k}e-5: set n = n + 1 | time 0 to 90", "n"));
        }
    }

    [Fact]
    public void An_equality_on_a_remainder_fires_in_every_period() =>
        Assert.Equal(100, Final("level n = 0 | when mod(t, 0.1) == 0: set n = n + 1 | time 0 to 10.05", "n"));

    [Fact]
    public void A_condition_on_the_time_alone_fires_in_every_period() =>
        Assert.Equal(160, Final("level n = 0 | when sin(t) > 0.99: set n = n + 1 | time 0 to 1001", "n"));

    [Theory]
    [InlineData("t >= 1", 1)]
    [InlineData("t > 1", 0)]
    public void The_grid_tells_a_strict_comparison_of_the_time_from_a_loose_one(string condition, double atOne) => Assert.Equal(
        [0, atOne, 1], Run($"level n = 0 | when {condition}: set n = 1 | time 0 to 2", new() { Every = 1 }).Series!["n"]
            .Mean.ToArray());

    [Theory]
    [InlineData("level x = 1 | flow f: x -> @ x", "x <= 0")]
    [InlineData("level x = 1 | flow f: x -> @ 1000 * x", "x == 0")]
    [InlineData("level x = 0 | flow f: -> x @ 1 - x", "x >= 1")]
    [InlineData("level y = 1 | level x = 1 | flow g: y -> x @ 3 * y | flow f: x -> @ x", "x + y <= 0")]
    public void A_bound_that_is_only_approached_is_never_crossed(string model, string condition) =>
        Assert.Equal(5000, Final($"{model} | stop when {condition} | time 0 to 5000 | output end = t", "end"));

    [Theory]
    [InlineData("level x = 1e9 | flow f: x -> @ x", "x < 1", 20.72326584)]
    [InlineData("level x = 1e-15 | flow f: x -> @ 1e-16", "x <= 0", 10)]
    [InlineData("level x = 1e6 | flow f: -> x @ 1e-3", "x >= 1000000.01", 10)]
    public void A_real_crossing_is_believed_at_any_scale(string model, string condition, double time) =>
        Assert.Equal(time, Final($"{model} | stop when {condition} | time 0 to 50 | output end = t", "end"), 1e-6);

    [Theory]
    [InlineData("t >= 3.3", "time 0 to 10 step 0.5", 3.3)]
    [InlineData("t > 3.3 or A > 1000", "time 0 to 10 step 0.5 | every 2: move 1 to A", 3.3)]
    [InlineData("B == 0 and t > 5", "time 0 to 10 step 0.5 | stock B = 0", 5)]
    [InlineData("sin(t) < 0", "time 0 to 10 step 0.5 | queue Q service 1 | flow g: -> Q @ 1", Math.PI)]
    [InlineData("x > 1 and t > 2.2", "time 0 to 10 step 0.5 | level x = 0 | flow g: -> x @ 1", 2.2)]
    [InlineData("t >= 3.3", "", 3.3)]
    public void A_stop_on_the_time_is_located_in_lanes(string condition, string more, double time)
    {
        foreach (var (method, every) in ((Method, double?)[])[(Method.Poisson, null), (Method.Ssa, null), (Method.Ssa, 1)])
        {
            if (more.Length == 0 && every is not null) continue;
            var end = Run($"stock A = 0 | flow f: -> A @ 2 | stop when {condition} | output end = t | {more}",
                new() { Method = method, Every = every, Dt = 0.5, Replications = 70 })["end"];
            Assert.Equal(time, end.Min, 1e-9);
            Assert.Equal(time, end.Max, 1e-9);
        }
    }

    [Fact]
    public void A_ball_that_bounces_ever_faster_ends_in_an_error_at_its_limit()
    {
        var failure = Failure(Fall + "when h <= 0: set v = -0.8 * v | time 0 to 100");
        Assert.Contains("'h <= 0' chatters", failure.Message);
        Assert.Equal(9 * Math.Sqrt(50 / 4.9), failure.Time, 1e-4);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e6)]
    public void Events_that_undo_each_other_end_in_an_error(double level) => Assert.Contains("chatters", Failure(
        $"param on = 1 | param aim = {level} | level x = aim - 0.001 | flow f: -> x @ (2 * on - 1) / 1000"
        + "| when x >= aim: set on = 0 | when x < aim: set on = 1 | time 0 to 100").Message);
}
