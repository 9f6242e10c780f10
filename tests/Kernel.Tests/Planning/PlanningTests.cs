namespace PoissonPlatform.Kernel.Tests.Planning;

public class PlanningTests
{
    private const string Death = "stock X = 10\nflow death: X -> @ X / 2\n";

    private static RunSettings Setting(string name, double value) => new() { Set = new RunSettings().Set.Add(name, value) };

    [Fact]
    public void A_start_value_that_is_whole_but_for_rounding_is_whole() =>
        Assert.Equal(7, Pos.Run("stock X = 0.3 / 0.1\nstock Y = 10 - X\ntime 0 to 1")["Y"].Mean);

    [Fact]
    public void A_fraction_of_an_entity_is_refused_by_name_except_under_ode()
    {
        const string Text = "stock X = 2.5\ntime 0 to 1";
        Assert.StartsWith("model.pos:1:7: stock 'X' starts at 2.5", Assert.Throws<ModelException>(() => Pos.Run(Text)).Message);
        Assert.Equal(2.5, Pos.Run(Text, 1, Method.Ode)["X"].Mean);
    }

    [Fact]
    public void What_depends_on_a_set_parameter_follows_it()
    {
        const string Text = "param k2 = 2 * k1\nparam k1 = 3\nstock X = k2\ntime 0 to k1\noutput end = t";
        var result = Pos.Run(Text, Setting("k1", 5));
        Assert.Equal((10, 5), (result["X"].Mean, result["end"].Mean));
        Assert.Contains("Did you mean 'k1'?", Assert.Throws<ModelException>(() => Pos.Run(Text, Setting("K1", 5))).Message);
    }

    [Theory]
    [InlineData(0.7, 0.1, 8)]
    [InlineData(1, 0.3, 5)]
    [InlineData(1000, 100, 11)]
    public void The_grid_holds_both_ends(double until, double every, int rows)
    {
        var series = Pos.Run(Death, new RunSettings { Dt = 0.1, Until = until, Every = every, Replications = 20 }).Series!;
        Assert.Equal((rows, 0, until, 10), (series.Time.Length, series.Time[0], series.Time[^1], series["X"].Mean[0]));
    }

    [Fact]
    public void A_stopped_replication_keeps_its_last_values_in_the_series() =>
        Assert.Equal(4, Pos.Run(Death + "stop when X == 4\ntime 0 to 500",
            new RunSettings { Method = Method.Ssa, Every = 250 }).Series!["X"].Mean[^1]);

    [Fact]
    public void Recording_all_adds_parameters_formulas_and_rates()
    {
        var series = Pos.Run(Death + "param k = 3\nlet twice = 2 * X\ntime 0 to 1 step 0.1",
            new RunSettings { Every = 1, Record = ["all"] }).Series!;
        Assert.Equal([("X", 10), ("k", 3), ("twice", 20), ("death", 5)],
            series.Tracks.Select(track => (track.Name, track.Mean[0])));
    }

    [Fact]
    public void A_missing_step_is_chosen_from_the_rates_and_reported()
    {
        var result = Pos.Run("stock X = 1000\nflow death: X -> @ 40 * X\ntime 0 to 0.1", 2000);
        Assert.Equal(0.0002, result.Settings.Dt);
        Assert.Contains("dt = 0.0002 was chosen", Assert.Single(result.Warnings));
        Statistically.Equal(1000 * Math.Pow(1 - 40 * 0.0002, 500), result["X"]);
    }

    [Theory]
    [InlineData(1e3)]
    [InlineData(1e6)]
    [InlineData(1e10)]
    [InlineData(1e15)]
    public void Large_counts_have_their_mean_and_variance(double mean)
    {
        var x = Pos.Run($"stock X = 0\nflow come: -> X @ {mean}\ntime 0 to 1 step 1", 40_000)["X"];
        Statistically.Equal(mean, x);
        Assert.Equal(1, x.Sd * x.Sd / mean, 4 * Math.Sqrt(2.0 / 40_000));
    }

    [Theory]
    [InlineData("", "The model never ends")]
    [InlineData("time 5 to 1", "The end time 1 is before the start")]
    [InlineData("time 0 to 1 step 0", "The step is 0")]
    [InlineData("time 0 to uniform(1, 2)", "the same in every replication")]
    [InlineData("time 0 to 1\nflow half: 0.5 X -> @ 1", "flow 'half' moves 0.5 from stock 'X'")]
    [InlineData("time 0 to 1\nflow noisy: -> X @ uniform(0, 1)", "so the model needs one")]
    public void What_cannot_run_is_refused_with_its_cause(string more, string cause) =>
        Assert.Contains(cause, Assert.Throws<ModelException>(() => Pos.Prepare(Death + more)).Message);

    [Fact]
    public void Too_many_recorded_values_are_refused_at_once() => Assert.Contains(
        "recorded values",
            Assert.Throws<ModelException>(() => Pos.Prepare(Death + "time 0 to 1e6 step 1", new() { Every = 1e-6 })).Message);

    [Fact]
    public void A_long_chain_of_formulas_needs_no_deep_stack()
    {
        var chain = Enumerable.Range(1, 30_000).Select(i => new Formula($"f{i}", new Reference($"f{i - 1}") + 1));
        var model = new Model("chain")
        {
            States = [new State("f0", StateKind.Level, 1)],
            Formulas = [.. chain],
            Outputs = [new Output("last", new Reference("f30000"))],
            Time = new Horizon { End = 1 },
        };
        Assert.Equal(30_001, Pos.Prepare(model).Run()["last"].Mean);
    }
}
