namespace PoissonPlatform.Kernel.Tests.Mechanisms.Stages;

public class RealAmountTests
{
    // The final-size equation: ln(1000 / S) = 0.0012 (1001 - S).
    private static readonly double FinalSize =
        1000 - MathNet.Numerics.RootFinding.Brent.FindRoot(s => Math.Log(1000 / s) - 0.0012 * (1001 - s), 1, 999);

    [Theory]
    [InlineData("exponential(4)")]
    [InlineData("erlang(3, 4)")]
    [InlineData("fixed(4)")]
    [InlineData("triangular(0, 3, 9)")]
    [InlineData("lognormal(4, 3)")]
    public void The_size_of_an_epidemic_depends_only_on_the_mean_stay(string stay)
    {
        var result = Pos.Run(EpidemicTests.Sir(stay) + "\noutput duration = t", 1, Method.Ode, 0.1);
        Assert.Equal(FinalSize, result["size"].Mean, 0.02);
        Assert.Equal(1001, result["everyone"].Mean, 1e-8);
        Assert.Equal(double.PositiveInfinity, result["duration"].Mean);
    }

    [Fact]
    public void The_error_falls_with_the_square_of_the_step()
    {
        double Error(double dt) => Pos.Run(EpidemicTests.Sir("uniform(0, 8)"), 1, Method.Ode, dt)["size"].Mean - FinalSize;
        Assert.Equal(4, Error(0.2) / Error(0.1), 0.2);
    }

    [Theory]
    [InlineData("fixed(T)", "buffer")]
    [InlineData("uniform(0, 2 * T)", "buffer")]
    [InlineData("exponential(T / 4) + 0.75 * T", "buffer")]
    [InlineData("erlang(5, T)", "chain")]
    public void The_content_follows_a_delay_time_that_drops(string stay, string by)
    {
        var rows = Pos.Prepare($"""
            param T = 4
            stage X = 0 for {stay} -> Out by {by}
            stock Out = 0
            flow inflow: -> X @ 10
            at 30: set T = 2
            time 0 to 60 step 0.3
            """, new() { Method = Method.Ode, Every = 0.5, Record = ["X", "Out"] }).Rows()[0][2..].Chunk(2).ToArray();
        Assert.All(rows.Index(), row => Assert.Equal(5.0 * row.Index, row.Item.Sum(), 1e-8));
        Assert.Equal(40, rows[57][0], 1e-3);
        Assert.Equal(20, rows[^1][0], 1e-3);
    }

    [Fact]
    public void An_Erlang_stay_is_exact_and_needs_no_step()
    {
        var result = Pos.Run("stage X = 100 for erlang(2, 2)\nat 1: move X / 2 from X\ntime 0 to 3", 1, Method.Ode);
        Assert.Equal(50 * 4 * Math.Exp(-3), result["X"].Mean, 1e-4);
        Assert.Null(result.Settings.Dt);
    }

    // With a hazard of 0.5 beside the stay T, the share E exp(-0.5 T) gets through, and the content is what the hazard needs.
    [Theory]
    [InlineData("fixed(2)", 0.36787944)]
    [InlineData("uniform(0, 4)", 0.43233236)]
    [InlineData("erlang(2, 2)", 4.0 / 9)]
    public void Flows_draw_amounts_out_in_mid_stay(string stay, double through)
    {
        var model = $"stage X = 0 for {stay}\nflow enter: -> X @ 10\nflow death: X -> @ 0.5 * X";
        Assert.Equal(20 * (1 - through), Pos.Run(model, 1, Method.Ode, 0.05)["X"].Mean, 0.01);
    }

    [Fact]
    public void A_move_thins_every_cell()
    {
        var model = "stage X = 0 for fixed(2) -> Out\nstock Out = 0\nflow enter: -> X @ 10\nat 3.05: move X / 2 from X\ntime 0 to 4 step 0.1";
        Assert.Equal(10.5 + 4.75, Pos.Run(model, 1, Method.Ode)["Out"].Mean, 1e-9);
    }

    [Fact]
    public void Stages_in_a_cycle_settle_in_proportion_to_their_mean_stays()
    {
        var result = Pos.Run(
            "stage A = 90 for uniform(0, 2) -> B\nstage B = 0 for triangular(0, 1, 5) -> A\ntime 0 to 100 step 0.01", 1,
                Method.Ode);
        Assert.Equal(90, result["A"].Mean + result["B"].Mean, 1e-8);
        Assert.Equal(30, result["A"].Mean, 0.1);
    }

    [Fact]
    public void A_run_with_no_end_waits_for_the_longest_stay() =>
        Assert.Equal(7, Pos.Run("stage X = 7 for fixed(900) -> Out\nstock Out = 0", 1, Method.Ode, 0.1)["Out"].Mean);

    [Fact]
    public void A_run_with_no_end_waits_for_events_and_lets_totals_grow()
    {
        var result = Pos.Run("""
            param a = 0
            stage X = 0 for uniform(1, 3)
            flow enter: -> X @ a
            at 600: set a = 5
            output all = total(enter)
            output usual = time_average(X)
            """, 1, Method.Ode, 0.1);
        Assert.Equal(10, result["usual"].Mean, 1e-6);
        Assert.Equal(double.PositiveInfinity, result["all"].Mean);
    }

    [Fact]
    public void A_stay_shorter_than_the_step_gives_out_what_came_in()
    {
        var model =
            "stage X = 0 for gamma(2.5, 0.5) -> Out\nstock Out = 0\nflow enter: -> X @ pulse(100, 1)\ntime 0 to 20 step 1";
        var path = Pos.Prepare(model, new() { Method = Method.Ode, Every = 0.25, Record = ["Out"] }).Rows()[0][2..];
        Assert.Equal(path.Order(), path);
        Assert.Equal(100, path[^1], 1e-8);
    }
}
