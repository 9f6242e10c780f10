namespace PoissonPlatform.Kernel.Tests.Mechanisms.Stages;

public class TimingTests
{
    [Theory]
    [InlineData(Method.Poisson)]
    [InlineData(Method.Ssa)]
    [InlineData(Method.Ode)]
    public void A_fixed_stay_does_not_depend_on_the_step(Method method)
    {
        foreach (var (stay, dt, start) in new[] { (2, 1, 0), (2, 0.25, 0), (2, 0.1, 0), (2, 0.1, -100.3), (0, 0.1, 0) })
        {
            var result = Pos.Run($"""
                stage X = 0 for fixed({stay}) -> Out
                stock Out = 0
                at 1: move 100 to X
                time {start} to 10
                stop when Out > 0
                output left = t
                """, 3, method, dt);
            Assert.Equal((100, 1 + stay), (result["Out"].Min, result["left"].Mean));
        }
    }

    [Fact]
    public void A_stay_between_two_cells_is_split_between_them()
    {
        var model = "stage X = 1e9 for 0.25 -> Out\nstock Out = 0\ntime 0 to 0.3 step 0.1";
        var path = Pos.Prepare(model, new() { Replications = 1, Every = 0.1, Record = ["Out"] }).Rows()[0][^4..];
        Assert.Equal([0, 0, 1e9], new[] { path[0], path[1], path[3] });
        Assert.Equal(5e8, path[2], 4 * Math.Sqrt(1e9 / 4));
    }

    [Theory]
    [InlineData("max(exponential(1), exponential(1))", 1.5)]
    [InlineData("exponential(uniform(1, 5))", 3)]
    [InlineData("(2 + uniform(0, 4) - 1) / 2", 1.5)]
    public void Each_member_draws_the_whole_expression(string stay, double mean)
    {
        foreach (var method in new[] { Method.Poisson, Method.Ssa })
            Statistically.Equal(mean,
                Pos.Run($"stage X = 1 for {stay}\nstop when X == 0\noutput left = t", 4000, method, 0.5)["left"]);
    }

    [Fact]
    public void A_fitted_chain_says_what_it_is() => Assert.Contains(
        "The stage 'X' runs as 3 compartments in series, which keeps the mean and variance of the stay but not its whole distribution.",
        Pos.Prepare("stage X = 1 for uniform(0, 8) by chain\ntime 0 to 1 step 0.1").Warnings);

    [Fact]
    public void A_short_chain_at_a_long_step_loses_no_one_and_warns()
    {
        var result = Pos.Run("stage X = 100 for erlang(3, 0.5) -> Out by chain\nstock Out = 0\ntime 0 to 10 step 1", 10);
        Assert.Equal((100, 0), (result["Out"].Min, result["X"].Max));
        Assert.Contains(result.Warnings, warning => warning.Contains("stay in X"));
    }

    [Theory]
    [InlineData("stage X = 1 for uniform(0, 8)", Method.Markov, "only exponential")]
    [InlineData("param k = discrete_uniform(1, 3)\nstage X = 1 for erlang(k, 8)", Method.Markov, "fixed number of phases")]
    [InlineData("stage X = 1 for -2", Method.Ssa, "the sojourn time -2 is negative")]
    [InlineData("stage X = 1 for uniform(3, 1)", Method.Poisson, "the low end 3")]
    [InlineData("stage X = 1 for fixed(1e6)", Method.Poisson, "buffer cells")]
    [InlineData("stage X = 1 for exponential(uniform(1, 2))", Method.Ode, "not one distribution")]
    [InlineData("stage X = 1 for exponential(uniform(1, 2)) by chain", null, "not one distribution")]
    [InlineData("stage X = 1 for fixed(0) by chain", null, "mean above 0")]
    public void What_cannot_run_is_refused_by_name(string stage, Method? method, string cause)
    {
        var message = Assert.Throws<ModelException>(() => Pos.Run(stage + "\ntime 0 to 1 step 0.1", 1, method)).Message;
        Assert.Contains("stage 'X'", message);
        Assert.Contains(cause, message);
    }

    [Theory]
    [InlineData("stage X = 100 for normal(1, 2)", "is negative")]
    [InlineData("stage X = 0 for 1 - t\nat 2: move 1 to X", "the sojourn time -1 is negative")]
    [InlineData("stage X = 0 for exponential(1 - t)\nat 2: move 1 to X", "the mean -1 is negative")]
    [InlineData("stage X = 1 for fixed(0) -> X", "endless cascade")]
    [InlineData("stage X = 1e9 for fixed(1) by entities", "limit of 10000000 entities")]
    public void What_goes_wrong_in_a_run_names_the_stage(string stage, string cause)
    {
        var message = Assert.Throws<SimulationException>(() => Pos.Run(stage + "\ntime 0 to 3 step 0.1", 1)).Message;
        Assert.Contains("stage 'X'", message);
        Assert.Contains(cause, message);
    }
}
