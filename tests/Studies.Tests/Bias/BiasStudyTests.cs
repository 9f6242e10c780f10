using PoissonPlatform.Studies.Bias;

namespace PoissonPlatform.Studies.Tests.Bias;

public class BiasStudyTests
{
    private const string Predators = """
        param k = 0.001
        stock x = 60
        stock y = 28
        flow birth: -> x @ 0.2 * x
        flow predation: x -> @ 0.005 * x * y
        flow competition: x -> @ k * x^2
        flow breeding: -> y @ 0.005 * x * y
        flow death: y -> @ 0.3 * y
        time 0 to 300

        """;

    private const string Queue = """
        queue Desk servers 1 service exponential(9)
        flow arrive: -> Desk @ 0.1
        time 0 to 2000
        output waiting = time_average(Desk.waiting)
        """;

    private const string LargeOrbits = """
        stock x = 1500
        stock y = 1000
        flow birth: -> x @ x
        flow predation: x -> @ x * y / 1000
        flow breeding: -> y @ x * y / 1000
        flow death: y -> @ y
        time 0 to 45
        """;

    private const string Growth = "stock x = 1\nflow birth: -> x @ x / tau\ntime 0 to 10\n";

    [Theory]
    [InlineData(Queue, 200, "waiting", 0, "ab")]
    [InlineData(Texts.Lanchester, 10_000, "x", 4, "bei")]
    [InlineData(Texts.Lanchester, 10_000, "duration", 6.9315, "bei")]
    [InlineData(Predators, 300, "y", 28, "acd")]
    [InlineData(Texts.Sir, 2000, "size", 318.279, "ace")]
    [InlineData(LargeOrbits, 400, "x", double.NaN, "ad")]
    [InlineData(Texts.Decay + "stop when X <= 1\noutput end = t", 2000, "end", 23.026, "e")]
    [InlineData(Texts.Decay + "stop when X <= 0\noutput end = t", 100, "end", double.PositiveInfinity, "e")]
    [InlineData(Growth + "noise tau = uniform(1, 3) every 0.02", 400, "x", 148.413, "gh")]
    [InlineData("noise r = 1 / uniform(1, 3) every 5\nlet tau = 1 / r\n" + Growth, 2000, "x", 243, "h")]
    [InlineData(Texts.Decay + "time 0 to 10\noutput square = X^2", 2000, "square", 13.5335, "i")]
    public void The_biased_examples_of_the_2013_paper_are_found_with_their_causes(
        string text, long replications, string output, double deterministic, string factors)
    {
        var result = Test(text, new() { Replications = replications });
        Assert.True(result.Outputs.Named(output).Biased);
        if (!double.IsNaN(deterministic)) Assert.Equal(deterministic, result.Outputs.Named(output).Deterministic, 1e-3);
        Assert.Superset(
            factors.Select(factor => $"{factor}").ToHashSet(), result.Causes.Select(cause => cause.Factor).ToHashSet());
        Assert.NotEmpty(result.ToReport().Chart.Panels);
    }

    [Fact]
    public void Its_unbiased_examples_are_cleared()
    {
        var lamps = Test(Texts.Decay + "time 0 to 10");
        Assert.Equal((false, 0), (lamps.Biased, lamps.Causes.Length));
        Assert.False(Test("noise r = 1 / uniform(1, 3) every 0.02\nstock x = 1\nflow f: -> x @ r * x\ntime 0 to 10",
            new() { Replications = 500 }).Biased);
        Assert.False(Test(Texts.Decay.Replace("= 10", "= poisson(10)", StringComparison.Ordinal) + "time 0 to 10").Biased);

        // Table 2 accepts an error under 5%.
        var set = new RunSettings().Set.Add("p", 0.00125).Add("I", 10);
        Assert.False(Test(
            Texts.Sir, new() { Replications = 500, Set = set }, new() { Output = ["size"], Tolerance = 0.05 }).Outputs[0].Biased);
    }

    [Fact]
    public void Each_kind_of_chance_is_switched_off_in_turn()
    {
        var text = Texts.Sir.Replace("param n = 1000", "param n = 1000 - I", StringComparison.Ordinal)
            .Replace("stock I = 1", "stock I = discrete_uniform(0, 3)", StringComparison.Ordinal);
        var result = Test(text, new() { Replications = 1000, Until = 1000 });
        var size = result.Outputs.Named("size");
        Assert.Equal([ChanceKind.Demographic, ChanceKind.InitialValue], size.Without.Select(off => off.Chance));

        // Table 3 of the paper.
        size.Ci95.IsNear(71.5);
        size.Without[0].Ci95.IsNear(239.5);
        size.Without[1].Ci95.IsNear(98);
        Assert.Equal(317, size.Deterministic, 1.0);
        Assert.Contains(result.Causes, cause => cause.Factor == "f");
    }

    [Theory]
    [InlineData(Texts.Decay + "time 0 to 10")]
    [InlineData(Texts.Decay + "time 0 to 80\noutput mass = 1000 * X")]
    [InlineData(Texts.Growth + "time 0 to 4")]
    public void Linear_models_raise_false_alarms_no_more_often_than_stated(string text) =>
        Share.IsAtMost(0.05, 150, seed => Test(text, new() { Seed = seed, Replications = 200, Threads = 1 }).Biased);

    [Theory]
    [InlineData("stock X = 1e6\nflow f: X -> @ 0.5 * X\ntime 0 to 6 step 0.5")]
    [InlineData("stock X = 1e6\nflow f: X -> @ 0.5 * X\nstop when X < 4e5\ntime 0 to 6 step 0.5\noutput end = t")]
    [InlineData("stock X = 1e6\nflow f: -> X @ 0.1 * t * X\ntime 0 to 3.2 step 0.5")]
    [InlineData("stock R = 0\nstage I = 1e6 for erlang(2, 4) -> R\ntime 0 to 6 step 0.5")]
    [InlineData("stock R = 0\nstage I = 1e6 for uniform(1, 8) -> R\ntime 0 to 6 step 0.5")]
    public void A_long_step_is_not_taken_for_bias(string text)
    {
        var result = Test(text, new() { Replications = 200, Method = Method.Poisson }, new() { Level = 1e-4 });
        Assert.Equal((0.5, false), (result.Step, result.Outputs.Any(output => output.Biased)));
        if (!text.Contains("stop", StringComparison.Ordinal)) Assert.False(result.Biased);
    }

    [Fact]
    public void A_busy_model_is_left_sliced_and_a_small_one_runs_exactly()
    {
        Assert.Equal(0.5, Test("stock X = 1e9\nflow f: X -> @ 0.5 * X\ntime 0 to 6 step 0.5").Step);
        Assert.Equal("ssa", Test("stock X = 10\nflow f: X -> @ 0.5 * X\ntime 0 to 6 step 0.5").Method);
    }

    [Fact]
    public void The_time_from_which_a_path_is_biased_is_found() =>
        Assert.InRange(
            Test(Texts.Lanchester, new() { Every = 0.25, Until = 10 }).Series!.Tracks.Named("y").BiasedFrom!.Value, 1.5, 6);

    [Fact]
    public void Json_has_the_mean_the_deterministic_value_and_the_verdict()
    {
        var x = Test(Texts.Lanchester).ToReport().Json["outputs"]!["x"]!;
        Assert.Equal((3.5, 4, true),
            (Math.Round((double)x["mean"]! * 2) / 2, Math.Round((double)x["deterministic"]!, 5), (bool)x["biased"]!));
    }

    private static BiasResult Test(string text, RunSettings? settings = null, BiasOptions? options = null) =>
        new BiasStudy().Of(text, settings, options);
}
