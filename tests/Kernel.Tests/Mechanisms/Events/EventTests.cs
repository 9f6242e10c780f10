namespace PoissonPlatform.Kernel.Tests.Mechanisms.Events;

public class EventTests
{
    public static TheoryData<Method> Methods => [.. Enum.GetValues<Method>()];

    [Theory, MemberData(nameof(Methods))]
    public void Events_run_with_no_flows(Method method) =>
        Assert.Equal(40, Pos.Run("stock X = 0\nevery 2 from 2: set X = X + 10\ntime 0 to 9", 3, method)["X"].Mean);

    [Fact]
    public void Ties_at_the_end_run_in_written_order_and_nothing_later_does()
    {
        var result = Pos.Run("""
            level x = 0
            at 10.1: set x = -1
            at 10: set x = 10 * x + 3
            at 10: set x = 10 * x + 1
            at 10: set x = 10 * x + 2
            time 0 to 10
            output clock = t
            """);
        Assert.Equal((312, 10), (result["x"].Mean, result["clock"].Mean));
    }

    [Fact]
    public void Actions_read_the_values_from_before_the_event()
    {
        var result = Pos.Run("level a = 1\nlevel b = 2\nat 1: set a = b; set b = a\ntime 0 to 2");
        Assert.Equal((2, 1), (result["a"].Mean, result["b"].Mean));
    }

    [Fact]
    public void A_rate_is_fresh_after_an_event_sets_its_parameter()
    {
        var x = Pos.Run("param a = 1\nstock X = 0\nflow birth: -> X @ a\nwhen X > 5: set a = 0\ntime 0 to 200",
            500, Method.Ssa)["X"];
        Assert.Equal((6, 6), (x.Min, x.Max));
    }

    [Fact]
    public void A_parameter_follows_the_one_that_an_event_sets() =>
        Assert.Equal(10, Pos.Run("param a = 1\nparam b = 2 * a\nat 1: set a = 5\ntime 0 to 2\noutput last = b")["last"].Mean);

    [Fact]
    public void A_condition_that_holds_at_the_start_does_not_fire() =>
        Assert.Equal(0, Pos.Run("stock X = 9\nstock n = 0\nwhen X > 5: set n = n + 1\ntime 0 to 2")["n"].Mean);

    [Fact]
    public void The_grid_shows_the_state_after_all_that_is_due()
    {
        var result = Pos.Run("stock X = 0\nevery 0.1 from 0: set X = X + 1\ntime 0 to 0.7", new RunSettings { Every = 0.1 });
        Assert.Equal<double>([0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7], result.Series!.Time);
        Assert.Equal<double>([1, 2, 3, 4, 5, 6, 7, 8], result.Series["X"].Mean);
    }

    [Fact]
    public void A_move_draws_once_and_takes_no_more_than_there_is()
    {
        const string Text =
            "stock P = 20\nstock Q = 0\nstock R = 0\nat 1: move binomial(P, 0.75) from P to Q\nat 2: move 99 from P to R\ntime 0 to 3";
        var simulation = Pos.Prepare(Text, new RunSettings { Replications = 20_000 });
        Assert.All(simulation.Rows(), row => Assert.Equal((0, 20), (row[0], row[1] + row[2])));
        Assert.True(simulation.Sample("Q")
            .Fit(k => MathNet.Numerics.Distributions.Binomial.PMF(0.75, 20, k)) > Statistically.Level);
        Assert.Equal(15, Pos.Run(Text, 1, Method.Ode)["Q"].Mean, 1e-12);
    }

    [Fact]
    public void An_endless_cascade_names_its_event()
    {
        const string Text = "level x = 0\nat 1: set x = 1\nwhen x > 0: set x = -1\nwhen x < 0: set x = 1\ntime 0 to 2";
        var failure = Assert.Throws<SimulationException>(() => Pos.Run(Text));
        Assert.Matches("event 'when x . 0.*endless cascade", failure.Message);
        Assert.Equal(1, failure.Time);
    }

    [Fact]
    public void A_stock_cannot_be_set_to_a_fraction() =>
        Assert.Contains("sets stock 'X' to 1.5",
            Assert.Throws<SimulationException>(() => Pos.Run("stock X = 3\nat 1: set X = X / 2\ntime 0 to 2")).Message);
}
