using static PoissonPlatform.Kernel.Tests.Mechanisms.Levels.Lines;

namespace PoissonPlatform.Kernel.Tests.Mechanisms.Levels;

public class DeterministicModelTests
{
    private const string Lamps = "stock L = 10 | flow fail: L -> @ 0.1 * L | output time = t |";

    public static TheoryData<Integrator> Integrators => [.. Enum.GetValues<Integrator>()];

    [Theory]
    [InlineData(1, "== 0")]
    [InlineData(1, "<= 0")]
    [InlineData(3, "== 0")]
    [InlineData(10, "== 0")]
    public void An_epidemic_reaches_its_final_size_and_never_ends(int stages, string isOver)
    {
        var all = Enumerable.Range(1, stages).ToArray();
        var result = Run(
            string.Concat(all.Select(k =>
                $"stock I{k} = {(k == 1 ? 1 : 0)}"
                + $"| flow f{k}: I{k} -> {(k < stages ? $"I{k + 1}" : "")} @ I{k} * {stages} / 4 |"))
            + $"let I = {string.Join(" + ", all.Select(k => $"I{k}"))} | stock S = 1000 | flow catch: S -> I1 @ 0.0003 * S * I"
            + $"| stop when I {isOver} | output size = 1000 - S | output duration = t", Ode);

        // The root of the final-size equation, ln(1000 / (1000 - size)) = 0.0012 (size + 1).
        Assert.Equal(318.279016, result["size"].Mean, 1e-5);
        Assert.Equal(double.PositiveInfinity, result["duration"].Mean);
    }

    [Fact]
    public void The_papers_size_is_what_Euler_gives_at_a_step_of_a_tenth() => Assert.Equal(318.5, 1000 - Final(
        "stock S = 1000 | stock I = 1 | flow catch: S -> I @ 0.0003 * S * I | flow recover: I -> @ I / 4 | stop when I == 0",
        "S", Ode with { Integrator = Integrator.Euler, Dt = 0.1 }), 0.05);

    [Fact]
    public void A_model_with_a_stage_comes_to_rest_too() => Assert.Equal(318.279, 1000 - Final(
        "stock S = 1000 | stage I = 1 for uniform(0, 8) | flow catch: S -> I @ 0.0003 * S * I", "S", Ode with { Dt = 0.2 }),
            0.5);

    [Fact]
    public void One_lamp_is_left_at_a_finite_time() =>
        Assert.Equal(10 * Math.Log(10), Final(Lamps + "stop when L == 1", "time", Ode), 1e-6);

    [Theory]
    [MemberData(nameof(Integrators))]
    public void The_last_lamp_never_fails(Integrator integrator)
    {
        var settings = Ode with { Integrator = integrator, Dt = 1 };
        Assert.Equal(double.PositiveInfinity, Final(Lamps + "stop when L == 0", "time", settings));
        Assert.Equal(20_000, Final(Lamps + "stop when L <= 0", "time", settings with { Until = 20_000 }));
    }

    [Fact]
    public void The_weaker_army_really_reaches_zero()
    {
        var result = Run("stock x = 5 | stock y = 3 | flow a: x -> @ 0.1 * y | flow b: y -> @ 0.1 * x"
            + "| stop when x == 0 or y == 0 | output time = t", Ode);
        Assert.Equal(4, result["x"].Mean, 1e-7);
        Assert.Equal(0, result["y"].Mean);
        Assert.Equal(10 * Math.Log(2), result["time"].Mean, 1e-6);
    }

    [Fact]
    public void A_bucket_with_a_hole_empties_in_finite_time() =>
        Assert.Equal(4, Final("stock W = 4 | flow leak: W -> @ sqrt(W) | stop when W == 0 | output time = t", "time", Ode), 1e-3);

    [Theory]
    [MemberData(nameof(Integrators))]
    public void A_chain_of_empty_stocks_passes_on_only_what_it_receives(Integrator integrator)
    {
        var result = Run(
            "stock C = 3 | stock B = 0 | stock A = 0 | stock Out = 0 | stock Aside = 0"
            + "| flow come: -> C @ 1 + 0 * sin(t) | flow f: C -> B @ 5"
            + "| flow g: B -> A @ 6 | flow side: B -> Aside @ 2 | flow h: A -> Out @ 9"
            + "| time 0 to 10 step 0.5 | output carried = total(h)",
            Ode with { Integrator = integrator });
        Assert.Equal((0, 0, 0), (result["A"].Mean, result["B"].Mean, result["C"].Mean));
        Assert.Equal(13 * 0.75, result["Out"].Mean, 1e-9);
        Assert.Equal(13 * 0.75, result["carried"].Mean, 1e-9);
        Assert.Equal(13 * 0.25, result["Aside"].Mean, 1e-9);
    }

    [Fact]
    public void What_a_starved_flow_cannot_take_goes_to_the_others()
    {
        var result = Run("stock A = 0 | stock B = 0 | stock C = 0 | stock D = 0 | flow a: -> A @ 4 | flow b: -> B @ 1"
            + "| flow join: A + B -> C @ 10 | flow rest: A -> D @ 10 | time 0 to 2", Ode);
        Assert.Equal((0, 0), (result["A"].Mean, result["B"].Mean));
        Assert.Equal(2, result["C"].Mean, 1e-12);
        Assert.Equal(6, result["D"].Mean, 1e-12);
    }

    [Theory]
    [InlineData(Integrator.Adaptive)]
    [InlineData(Integrator.Stiff)]
    public void An_empty_stock_fills_again_and_empties_again(Integrator integrator)
    {
        // It is empty from t = 0.29 until the inflow passes 1 at t = 1, then holds (t - 1)² / 2, which is 2 at t = 3.
        var path = Run("stock X = 0.25 | flow fill: -> X @ if(t < 3, t, 0) | flow drain: X -> @ 1 | time 0 to 6",
            Ode with { Every = 1, Integrator = integrator }).Series!["X"].Mean;
        Assert.Equal([0.25, 0, 0.5, 2, 1, 0, 0], path.ToArray(), (a, b) => Math.Abs(a - b) < 1e-7);
    }

    [Theory]
    [InlineData(0, "if(Q > 0, 1 / 9, 0)")]
    [InlineData(3, "(Q > 0) / 9")]
    [InlineData(3, "if(Q == 0, 0, 1 / 9)")]
    [InlineData(3, "1 / 9")]
    public void A_server_that_is_faster_than_its_arrivals_has_no_queue(int start, string service)
    {
        var result = Run($"stock Q = {start} | stock D = 0 | flow a: -> Q @ 0.1 | flow s: Q -> D @ {service} | time 0 to 1000",
            Ode);
        Assert.Equal(0, result["Q"].Mean, 1e-9);
        Assert.Equal(100 + start, result["D"].Mean, 1e-7);
    }

    [Fact]
    public void A_negative_rate_runs_backwards_until_its_target_is_empty()
    {
        var result = Run("stock A = 0.5 | stock B = 2.5 | flow f: A -> B @ -1 | time 0 to 9", Ode);
        Assert.Equal((3, 0), (result["A"].Mean, result["B"].Mean));
    }

    [Theory]
    [InlineData("stock X = 0 | flow b: -> X @ 5 | flow d: X -> @ X / 2", 10)]
    [InlineData("level X = 1e-13 | flow b: -> X @ X * (1 - X)", 1)]
    [InlineData("level X = 1 | flow d: X -> @ 1e-9 * (X - 0.5)", 0.5)]
    [InlineData("level X = 0 | flow b: -> X @ if(t > 5000, 3, 1) - X", 3)]
    [InlineData("level X = 0 | flow b: -> X @ -X + step(2, 700)", 2)]
    public void With_no_end_time_it_stops_at_the_steady_state(string model, double steady) =>
        Assert.Equal(steady, Final(model, "X", Ode), 1e-6);

    [Fact]
    public void At_a_steady_state_averages_and_totals_take_their_limits()
    {
        var result = Run("stock X = 0 | stock Y = 4 | flow b: -> X @ 5 | flow d: X -> @ X / 2 | flow y: Y -> @ Y"
            + "| output mean = time_average(X) | output born = total(b) | output gone = total(y)", Ode);
        Assert.Equal(10, result["mean"].Mean, 1e-6);
        Assert.Equal(double.PositiveInfinity, result["born"].Mean);
        Assert.Equal(4, result["gone"].Mean, 1e-6);
    }

    [Fact]
    public void Endless_growth_is_an_error_that_names_the_level() =>
        Assert.Contains("no steady state is reached, and level 'x'", Failure("level x = 0 | flow f: -> x @ 1", Ode).Message);

    [Theory]
    [InlineData(1, Integrator.Adaptive, 286.62)]
    [InlineData(5, Integrator.Adaptive, 608.24)]
    [InlineData(10, Integrator.Adaptive, 1427.77)]
    [InlineData(0.02, Integrator.Adaptive, 243.77)]
    [InlineData(0.02, Integrator.Euler, 235.83)]
    [InlineData(1, Integrator.Euler, 276.16)]
    public void Noise_is_still_drawn(double hold, Integrator integrator, double exact) => Statistically.Equal(exact, Run(
        $"level x = 1 | noise tau = uniform(1, 3) every {hold} | flow grow: -> x @ x / tau | time 0 to 10 step 0.02",
        Ode with { Integrator = integrator, Replications = hold < 1 ? 500 : 3000 })["x"]);
}
