using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using PoissonPlatform.Studies.Exact;

namespace PoissonPlatform.Studies.Tests.Exact;

public class ExactStudyTests
{
    [Theory]
    [InlineData("")]
    [InlineData("time 0 to 1000 step 0.05")]
    public void The_epidemic_of_half_a_million_states_is_right_to_six_digits(string time)
    {
        var result = Solve(Texts.Sir + time);
        var size = result.Outputs.Named("size");
        Assert.Equal((502_502, true), (result.Markov.States, result.Markov.Complete));
        Assert.Equal(53.935664, size.Mean, 1e-6);
        Assert.Equal(121.645967, size.Sd, 1e-6);
        Assert.Equal(0.454545, size.Cdf(0), 1e-6);
        Assert.Equal(0.567366, size.Cdf(1), 1e-6);
        Assert.Equal(0.743325, size.Cdf(9), 1e-6);
        Assert.Equal(21.925335, result.Outputs.Named("duration").Mean, 1e-6);
    }

    [Fact]
    public void Lanchesters_battle_is_right_to_six_digits()
    {
        var outputs = Solve(Texts.Lanchester).Outputs;
        foreach (var (name, exact) in new[] { ("x_wins", 0.887376), ("x", 3.544916), ("y", 0.231870), ("duration", 7.384673) })
            Assert.Equal(exact, outputs.Named(name).Mean, 1e-6);
    }

    [Fact]
    public void The_time_to_absorption_has_the_moments_of_its_exponential_parts()
    {
        var last = Solve(Texts.Decay + "output last = 2 * t + 1", options: new() { For = ExactHorizon.Absorption }).Outputs.Named(
            "last");
        Assert.Equal(2 * 29.28968254 + 1, last.Mean, 1e-7);
        Assert.Equal(2 * Math.Sqrt(Enumerable.Range(1, 10).Sum(k => 100.0 / (k * k))), last.Sd, 1e-9);
    }

    [Fact]
    public void A_stop_before_the_end_time_gives_the_moments_of_the_earlier()
    {
        var end = Solve("stock X = 1\nflow f: X -> @ X\nstop when X == 0\ntime 5 to 7\noutput end = t - 5").Outputs.Named("end");
        Assert.Equal(1 - Math.Exp(-2), end.Mean, 1e-10);
        Assert.Equal(2 - 6 * Math.Exp(-2), end.Sd * end.Sd + end.Mean * end.Mean, 1e-10);
    }

    [Fact]
    public void Decay_is_binomial_at_each_time()
    {
        var result = Solve(Texts.Decay, new() { Until = 7, Every = 2 });
        Matches(result, "X", k => Binomial.PMF(Math.Exp(-0.7), 10, k));
        Assert.All(result.Series!.Time.Zip(result.Series.Mean["X"]), at =>
            Assert.Equal(10 * Math.Exp(-0.1 * at.First), at.Second, 1e-9));
    }

    [Theory]
    [InlineData(1e-3)]
    [InlineData(1e-10)]
    public void Unbounded_growth_is_geometric_within_the_stated_bound(double tolerance)
    {
        var result = Solve(Texts.Growth, new() { Until = 8 }, new() { Tolerance = tolerance });
        Assert.InRange(result.ErrorBound, 1e-300, tolerance);
        Assert.False(result.Markov.Complete);
        Matches(result, "X", k => k == 0 ? 0 : Geometric.PMF(Math.Exp(-4), k), result.ErrorBound + 1e-13);
    }

    [Fact]
    public void A_branching_process_dies_out_after_its_known_progeny()
    {
        var result = Solve(
            "stock X = 1\nflow b: -> X @ 0.5 * X\nflow d: X -> @ X\nstop when X == 0\noutput born = total(b)\noutput end = t");
        Assert.Equal(1, result.Outputs.Named("born").Mean, 1e-6);
        Assert.Equal(2 * Math.Log(2), result.Outputs.Named("end").Mean, 1e-6);
    }

    [Fact]
    public void A_walk_with_cycles_is_absorbed_as_the_gamblers_ruin_says()
    {
        var result = Solve("stock X = 30\nflow u: -> X @ 1\nflow d: X -> @ 1\nstop when X == 0 or X == 100\noutput end = t");
        Assert.Equal(0.3, result.Outputs.Named("X").Distribution[100], 1e-12);
        Assert.Equal(30 * 70 / 2.0, result.Outputs.Named("end").Mean, 1e-8);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(3000)]
    public void Arrivals_and_departures_are_poisson_in_the_long_run(double mean) =>
        Matches(Solve(FormattableString.Invariant($"stock X = 0\nflow a: -> X @ {mean}\nflow d: X -> @ X")), "X", k =>
            Poisson.PMF(mean, k));

    [Fact]
    public void A_very_late_time_is_the_long_run() =>
        Matches(Solve("stock X = 0\nflow a: -> X @ 5\nflow d: X -> @ X\ntime 0 to 1e5"), "X", k => Poisson.PMF(5, k));

    [Theory]
    [InlineData("0.1", 1, "9", 8.1, 81)]
    [InlineData("2.4", 3, "1", 2.588764, 1.078652)]
    public void Queues_have_erlangs_values(string arrivals, int servers, string service, double waiting, double wait)
    {
        var result = Solve($"""
            stock Done = 0
            queue Desk servers {servers} service exponential({service}) -> Done
            flow arrive: -> Desk @ {arrivals}
            output waiting = time_average(Desk.waiting)
            output wait = Desk.mean_wait
            """);
        Assert.Equal(waiting, result.Outputs.Named("waiting").Mean, 1e-6);
        Assert.Equal(wait, result.Outputs.Named("wait").Mean, 1e-6);
        Assert.Contains("'Done'", Assert.Single(result.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void A_ring_too_wide_to_eliminate_is_multinomial()
    {
        var ring = string.Concat(
            Enumerable.Range(0, 5).Select(i => $"stock X{i} = 5\nflow f{i}: X{i} -> X{(i + 1) % 5} @ {i + 1} * X{i}\n"));
        var result = Solve(ring);
        Assert.Equal((23_751, 23_751), (result.Markov.States, result.Markov.Situations));
        Matches(result, "X0", k => Binomial.PMF(1 / SpecialFunctions.Harmonic(5), 25, k));
    }

    [Fact]
    public void An_erlang_stage_leaves_by_its_distribution() => Matches(
        Solve("stock R = 0\nstage I = 6 for erlang(3, 4) -> R\ntime 0 to 5"), "R", k =>
            Binomial.PMF(Gamma.CDF(3, 0.75, 5), 6, k));

    [Fact]
    public void Random_start_values_and_parameters_are_mixed()
    {
        var result = Solve("param a = discrete_uniform(1, 2)\nstock X = poisson(4)\nflow f: X -> @ a * X\ntime 0 to 1");
        Matches(result, "X", k => (Poisson.PMF(4 * Math.Exp(-1), k) + Poisson.PMF(4 * Math.Exp(-2), k)) / 2);
    }

    [Fact]
    public void Screening_at_a_time_removes_a_binomial_share()
    {
        var result = Solve("""
            stock P = 18
            flow onset: -> P @ 1.5
            flow surfacing: P -> @ P / 12
            at 0: move binomial(P, 0.75) from P
            time 0 to 5
            output cases = total(surfacing)
            """);
        Assert.Equal(7.5 - 13.5 * (1 - Math.Exp(-5 / 12.0)), result.Outputs.Named("cases").Mean, 1e-8);
    }

    [Fact]
    public void Events_change_the_state_at_their_times_and_conditions()
    {
        Matches(Solve("stock X = 0\nflow a: -> X @ 2\nevery 2: set X = 0\ntime 0 to 5"), "X", k => Poisson.PMF(2, k));
        Matches(Solve("param a = 1\nstock X = 0\nflow b: -> X @ a\nwhen X > 5: set a = 0"), "X", k => k == 6 ? 1 : 0);
        var peak = Solve("stock X = 1\nflow u: -> X @ 1\nflow d: X -> @ 1\nstop when X == 0 or X == 9\noutput top = peak(X)");
        Matches(peak, "top", k => k == 0 ? 0 : k == 9 ? 1 / 9.0 : 1.0 / (k * (k + 1)));
    }

    [Fact]
    public void The_transition_matrix_of_decay_is_binomial()
    {
        var matrix = Solve(Texts.Decay, new() { Until = 1, Dt = 2 }).Markov.Matrix!;
        for (var from = 0; from <= 10; from++)
        {
            for (var to = 0; to <= 10; to++)
                Assert.Equal(Binomial.PMF(Math.Exp(-0.2), from, to), matrix.Probabilities[from][to], 1e-13);
            Assert.Equal(-0.1 * from, matrix.Rates[from][from], 1e-13);
        }
    }

    [Fact]
    public void A_finite_space_may_be_cut_to_its_likely_part()
    {
        var options = new ExactOptions { MaxStates = 5000, Truncate = true };
        var result = Solve("stock X = 1e6\nflow f: X -> @ X\ntime 0 to 0.001", options: options);
        Assert.Equal(1e6 * Math.Exp(-0.001), result.Outputs.Named("X").Mean, 1e-6);
    }

    [Theory]
    [InlineData("stock S = 1000\nstock R = 0\nstage I = 1 for erlang(3, 4) -> R\nflow f: S -> I @ S * I\nstop when I == 0",
        "42,252,964,755")]
    [InlineData("stock X = 1\nflow b: -> X @ 2 * X\nflow d: X -> @ X\nstop when X == 0", "0.5 of the probability")]
    [InlineData("level x = 1\nflow f: x -> @ x\ntime 0 to 1", "flow 'f' moves a level")]
    [InlineData("stock X = 1\nflow f: -> X @ t\ntime 0 to 1", "rate of flow 'f' changes")]
    [InlineData("stage I = 1 for uniform(0, 8)\ntime 0 to 1", "uniform(0, 8)")]
    [InlineData("param a = normal(1, 0.1)\nstock X = 1\nflow f: X -> @ a\ntime 0 to 1", "normal(1, 0.1)")]
    [InlineData("stock X = 3\nflow f: X -> @ X - 2.5\ntime 0 to 1", "X = 2")]
    public void What_cannot_be_solved_is_refused_by_name(string text, string cause) => Assert.Contains(
        cause, Assert.Throws<ModelException>(() => Solve(text, options: new() { MaxStates = 20_000 })).Message,
        StringComparison.Ordinal);

    [Fact]
    public void Json_has_the_mean_the_sd_and_the_distribution()
    {
        var wins = Solve(Texts.Lanchester).ToReport().Json["outputs"]!["x_wins"]!;
        Assert.Equal(0.887376, (double)wins["mean"]!, 1e-6);
        Assert.Equal(Math.Sqrt(0.887376 * 0.112624), (double)wins["sd"]!, 1e-6);
        Assert.Equal(0.112624, (double)wins["distribution"]!["0"]!, 1e-6);
    }

    private static ExactResult Solve(string text, RunSettings? settings = null, ExactOptions? options = null) =>
        new ExactStudy().Of(text, settings, options);

    private static void Matches(ExactResult result, string output, Func<int, double> probability, double within = 1e-9)
    {
        var distribution = result.Outputs.Named(output).Distribution;
        Assert.Equal(1, distribution.Keys.Sum(k => probability((int)k)), within + 1e-10);
        Assert.All(distribution, pair => Assert.Equal(probability((int)pair.Key), pair.Value, within));
    }
}
