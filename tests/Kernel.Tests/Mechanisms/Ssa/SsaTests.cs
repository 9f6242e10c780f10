using MathNet.Numerics.Distributions;

namespace PoissonPlatform.Kernel.Tests.Mechanisms.Ssa;

/// <summary>Each case runs by the direct method and by the next-reaction method.</summary>
public class SsaTests
{
    public static TheoryData<bool> Algorithms => [false, true];

    private static Simulation Prepare(string text, long replications, bool nextReaction) =>
        Pos.Prepare(text, new RunSettings { Replications = replications, Method = Method.Ssa, Coupled = nextReaction });

    [Theory, MemberData(nameof(Algorithms))]
    public void Immigration_and_death_has_its_poisson_law(bool nextReaction)
    {
        var counts = Prepare("stock X = 0\nflow come: -> X @ 5\nflow go: X -> @ 0.5 * X\ntime 0 to 2", 40_000, nextReaction).Sample("X");
        var mean = 10 * (1 - Math.Exp(-1));
        Assert.True(counts.Fit(k => Poisson.PMF(mean, k)) > Statistically.Level);
        Assert.True(counts.Fit(k => Poisson.PMF(1.02 * mean, k)) < Statistically.Level);
    }

    [Theory, MemberData(nameof(Algorithms))]
    public void A_duel_meets_lanchesters_exact_values(bool nextReaction)
    {
        var result = Prepare("""
            stock x = 5
            stock y = 3
            flow hit_x: x -> @ 0.1 * y
            flow hit_y: y -> @ 0.1 * x
            stop when x == 0 or y == 0
            output wins = y == 0
            output time = t
            """, 200_000, nextReaction).Run();
        Statistically.Equal(0.887376, result["wins"]);
        Statistically.Equal(3.544916, result["x"]);
        Statistically.Equal(0.231870, result["y"]);
        Statistically.Equal(7.384673, result["time"]);
    }

    [Theory]
    [InlineData(1, 19.28968)]
    [InlineData(0, 29.28968)]
    public void Ten_lamps_fail_in_harmonic_time(int left, double exact) => Statistically.Equal(
        exact, Prepare($"stock X = 10\nflow fail: X -> @ 0.1 * X\nstop when X == {left}\noutput time = t", 100_000, false).Run()["time"]);

    [Theory, MemberData(nameof(Algorithms))]
    public void A_fast_intermediate_is_followed_exactly(bool nextReaction) => Statistically.Equal(63.514, Prepare("""
        stock A = 10
        stock B = 0
        flow split: A -> 2 B @ A
        flow back: B -> A @ 23 * B
        time 0 to 2
        output all = A + B
        """, 20_000, nextReaction).Run()["all"]);

    [Theory, MemberData(nameof(Algorithms))]
    public void The_grid_reads_the_state_before_a_later_jump(bool nextReaction)
    {
        const string Text = "stock A = 1\nstock B = 1\nstock C = 0\nflow join: A + B -> C @ 10 * A * B\ntime 0 to 0.01";
        var settings = new RunSettings { Replications = 200_000, Method = Method.Ssa, Coupled = nextReaction, Every = 0.002 };
        Assert.Equal(0.980199, Pos.Run(Text, settings).Series!["A"].Mean[1], 4 * Math.Sqrt(0.98 * 0.02 / 200_000));
    }

    [Theory, MemberData(nameof(Algorithms))]
    public void A_wait_carries_over_when_an_event_changes_the_rate(bool nextReaction)
    {
        const string Text = "param a = 1\nstock X = 0\nflow f: -> X @ a\nat 1: set a = 0\nat 2: set a = 3\ntime 0 to 3";
        Assert.True(Prepare(Text, 30_000, nextReaction).Sample("X").Fit(k => Poisson.PMF(4, k)) > Statistically.Level);
    }

    [Fact]
    public void No_hidden_cap_cuts_a_long_replication_short() =>
        Assert.Equal(2e6, Prepare("stock X = 0\nflow f: -> X @ 2000\ntime 0 to 1000", 4, false).Run()["X"].Mean, 4 * Math.Sqrt(2e6 / 4));

    [Fact]
    public void A_large_network_keeps_each_members_law()
    {
        // Each of 50 members walks along a line at rate 1, so its place at time 3 is Poisson(3).
        var result = Prepare("""
            dim place = 0..300
            stock X[p in place] = if(p == 0, 50, 0)
            flow walk[p in 0..299]: X[p] -> X[p + 1] @ X[p]
            time 0 to 3
            """, 2000, false).Run();
        for (var p = 0; p < 8; p++) Statistically.Equal(50 * Poisson.PMF(3, p), result[$"X[{p}]"]);
    }
}
