using MathNet.Numerics.Distributions;
using PoissonPlatform.Kernel.Mechanisms.Ssa;
using PoissonPlatform.Kernel.Time;

namespace PoissonPlatform.Kernel.Tests.Mechanisms.Ssa;

/// <summary>Each case runs by every algorithm.</summary>
public class SsaTests
{
    public static TheoryData<string> Algorithms => ["direct", "next reaction", "rejection"];

    private static Simulation Prepare(string text, long replications, string algorithm, double? every = null) =>
        Pos.Prepare(text, new RunSettings
        {
            Replications = replications,
            Method = Method.Ssa,
            Ssa = algorithm == "rejection" ? SsaAlgorithm.Rejection : null,
            Coupled = algorithm == "next reaction",
            Every = every,
        });

    [Theory]
    [InlineData(100, null, false, typeof(DirectMethod))]
    [InlineData(101, null, false, typeof(RejectionMethod))]
    [InlineData(2, null, true, typeof(NextReaction))]
    [InlineData(101, SsaAlgorithm.Direct, true, typeof(DirectMethod))]
    [InlineData(2, SsaAlgorithm.Rejection, true, typeof(RejectionMethod))]
    public void The_algorithm_follows_the_size_unless_one_is_named(int flows, SsaAlgorithm? named, bool coupled, Type chosen)
    {
        var simulation = Pos.Prepare($"stock X = 0\ndim n = 1..{flows}\nflow f[i in n]: -> X @ 1 by ssa\ntime 0 to 1",
            new RunSettings { Ssa = named, Coupled = coupled });
        var block = simulation.NewWorker().Block;
        Assert.IsType(chosen, Assert.Single<object>([.. block.Mechanisms, .. block.Lanes[0].Calendar.Mechanisms]));
    }

    [Theory, MemberData(nameof(Algorithms))]
    public void Immigration_and_death_has_its_poisson_law(string algorithm)
    {
        var counts = Prepare("stock X = 0\nflow come: -> X @ 5\nflow go: X -> @ 0.5 * X\ntime 0 to 2", 40_000,
            algorithm).Sample("X");
        var mean = 10 * (1 - Math.Exp(-1));
        Assert.True(counts.Fit(k => Poisson.PMF(mean, k)) > Statistically.Level);
        Assert.True(counts.Fit(k => Poisson.PMF(1.02 * mean, k)) < Statistically.Level);
    }

    [Theory, MemberData(nameof(Algorithms))]
    public void A_duel_meets_lanchesters_exact_values(string algorithm)
    {
        var result = Prepare("""
            stock x = 5
            stock y = 3
            flow hit_x: x -> @ 0.1 * y
            flow hit_y: y -> @ 0.1 * x
            stop when x == 0 or y == 0
            output wins = y == 0
            output time = t
            """, 200_000, algorithm).Run();
        Statistically.Equal(0.887376, result["wins"]);
        Statistically.Equal(3.544916, result["x"]);
        Statistically.Equal(0.231870, result["y"]);
        Statistically.Equal(7.384673, result["time"]);
    }

    [Theory]
    [InlineData(1, 19.28968)]
    [InlineData(0, 29.28968)]
    public void Ten_lamps_fail_in_harmonic_time(int left, double exact) => Statistically.Equal(
        exact, Prepare($"stock X = 10\nflow fail: X -> @ 0.1 * X\nstop when X == {left}\noutput time = t", 100_000,
            "direct").Run()["time"]);

    [Theory, MemberData(nameof(Algorithms))]
    public void A_fast_intermediate_is_followed_exactly(string algorithm) => Statistically.Equal(63.514, Prepare("""
        stock A = 10
        stock B = 0
        flow split: A -> 2 B @ A
        flow back: B -> A @ 23 * B
        time 0 to 2
        output all = A + B
        """, 20_000, algorithm).Run()["all"]);

    [Theory, MemberData(nameof(Algorithms))]
    public void The_grid_reads_the_state_before_a_later_jump(string algorithm)
    {
        const string Text = "stock A = 1\nstock B = 1\nstock C = 0\nflow join: A + B -> C @ 10 * A * B\ntime 0 to 0.01";
        Assert.Equal(0.980199, Prepare(Text, 200_000, algorithm, every: 0.002).Run().Series!["A"].Mean[1],
            4 * Math.Sqrt(0.98 * 0.02 / 200_000));
    }

    [Theory, MemberData(nameof(Algorithms))]
    public void A_wait_carries_over_when_an_event_changes_the_rate(string algorithm)
    {
        const string Text = "param a = 1\nstock X = 0\nflow f: -> X @ a\nat 1: set a = 0\nat 2: set a = 3\ntime 0 to 3";
        Assert.True(Prepare(Text, 30_000, algorithm).Sample("X").Fit(k => Poisson.PMF(4, k)) > Statistically.Level);
    }

    [Theory, MemberData(nameof(Algorithms))]
    public void Pairing_settles_to_its_law_of_detailed_balance(string algorithm)
    {
        var pairs = Prepare("""
            stock X = 61
            stock Y = 0
            flow pair: 2 X -> Y @ 0.05 * X * (X - 1) / 2
            flow part: Y -> 2 X @ 2 * Y / (1 + Y / 20)
            time 0 to 8
            """, 8000, algorithm).Sample("Y");
        double[] weights = new double[40];
        weights[0] = 1;
        for (var y = 1; y <= 30; y++)
            weights[y] = weights[y - 1] * 0.025 * (63 - 2 * y) * (62 - 2 * y) / (2 * y / (1 + y / 20.0));
        Assert.True(pairs.Fit(y => weights[y] / weights.Sum()) > Statistically.Level);
    }

    [Fact]
    public void No_hidden_cap_cuts_a_long_replication_short() =>
        Assert.Equal(2e6, Prepare("stock X = 0\nflow f: -> X @ 2000\ntime 0 to 1000", 4, "direct").Run()["X"].Mean,
            4 * Math.Sqrt(2e6 / 4));

    [Fact]
    public void A_large_network_keeps_each_members_law()
    {
        // Each of 50 members walks along a line at rate 1, so its place at time 3 is Poisson(3).
        var result = Prepare("""
            dim place = 0..300
            stock X[p in place] = if(p == 0, 50, 0)
            flow walk[p in 0..299]: X[p] -> X[p + 1] @ X[p]
            time 0 to 3
            """, 2000, "direct").Run();
        for (var p = 0; p < 8; p++) Statistically.Equal(50 * Poisson.PMF(3, p), result[$"X[{p}]"]);
    }
}
