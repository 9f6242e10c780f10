using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Ensembles;
using PoissonPlatform.Plugins.Importers;

namespace PoissonPlatform.Kernel.Tests.Blocks;

/// <summary>The vectorised blocks must give what the plain clock gives, replication for replication.</summary>
public class TwinTests
{
    private static void AssertEqualsTheClock(string text, RunSettings settings, params int[] widths)
    {
        var model = PosImporter.Parse(text);
        Simulation At(int? width) =>
            new(model, settings with { Seed = 7 }, Pos.Plugins, width is null ? null : InstructionSet.OfWidth(width.Value));
        static string Outcome(Simulation simulation)
        {
            try
            {
                return string.Join('\n', simulation.Rows().Select(row => string.Join(' ', row.Select(x => x + 0)))
                    .Concat(simulation.Run().Warnings));
            }
            catch (SimulationException failure)
            {
                return failure.Message;
            }
        }

        var expected = Outcome(At(null));
        foreach (var width in widths)
        {
            Assert.True(new Worker(At(width).Plan).IsVectorised);
            Assert.True(expected == Outcome(At(width)), $"At width {width}:\n{text}");
        }
    }

    [Theory]
    [InlineData(Method.Poisson, Guard.Mean, 80)]
    [InlineData(Method.Poisson, Guard.Clamp, 16)]
    [InlineData(Method.Poisson, Guard.None, 16)]
    [InlineData(Method.Ssa, Guard.Mean, 40)]
    public void Random_networks_run_alike(Method method, Guard guard, int models)
    {
        for (var seed = 0; seed < models; seed++)
        {
            var settings =
                new RunSettings { Replications = 75, Method = method, Guard = guard, Every = seed % 3 == 0 ? null : 0.4 / (seed % 3), Threads = 1 + seed % 2 };
            if (RandomNetwork.Text(seed) is var text && Pos.Prepare(text).Method != "ode")
                AssertEqualsTheClock(text, settings, 1 << (seed % 4));
        }
    }

    [Theory]
    [InlineData("siiir", 600)]
    [InlineData("sir_large", 20)]
    [InlineData("sir_events", 10)]
    [InlineData("buffered", 50)]
    public void The_benchmarks_run_alike_at_every_width(string name, int replications) => AssertEqualsTheClock(
        File.ReadAllText(Checkout.File($"benchmarks/models/{name}.pos")),
            new RunSettings { Replications = replications }, 1, 2, 4, 8);

    [Theory]
    [InlineData("0.4 * x * (1 - x / 9)", "x", Guard.Mean)]
    [InlineData("3 * sin(5 * t) * X0 / (1 + X0)", "1 + cos(t)", Guard.Clamp)]
    [InlineData("1e5 * (X0 / 10 - x)", "x^2", Guard.Mean)]
    [InlineData("-X0 / 4", "x", Guard.None)]
    [InlineData("-X0 / 4", "x", Guard.Mean)]
    public void Random_networks_run_alike_beside_a_level(string slope, string rate, Guard guard)
    {
        for (var seed = 0; seed < 6; seed++) AssertEqualsTheClock(
            RandomNetwork.Text(seed) + $"\nlevel x = 2\nflow drift: -> x @ {slope}\nflow led: X0 -> 0.1 x @ ({rate}) * X0 / 9",
            new RunSettings { Replications = 19, Guard = guard, Every = seed % 2 == 0 ? null : 0.35 },
            1 << (seed % 4));
    }

    [Theory]
    [InlineData("uniform(0, 2) -> X0", "fixed(0.3) -> B", Guard.Mean)]
    [InlineData("exponential(stay) -> C", "lognormal(0.2, 1) -> B", Guard.Clamp)]
    [InlineData("fixed(0) -> C", "1 + gamma(0.5, stay)", Guard.Mean)]
    [InlineData("normal(3, 1) -> X0", "uniform(0, stay - 0.11)", Guard.Mean)]
    [InlineData("fixed(0) -> C", "fixed(0) -> B", Guard.Mean)]
    public void Random_networks_run_alike_beside_buffers(string first, string second, Guard guard)
    {
        for (var seed = 0; seed < 5; seed++) AssertEqualsTheClock(
            RandomNetwork.Text(seed) + $"""

            param stay = uniform(0.1, 2)
            stage B = 3 for {first}
            stage C = {seed * seed * 40} for {second}
            flow enter: X0 -> 2 B @ X0 / 3
            flow join: -> C @ {seed} * B / (1 + B)
            flow swap: C -> B @ C / 2
            """,
            new RunSettings { Replications = 70, Guard = guard, Every = seed % 2 == 0 ? null : 0.35 },
            1 << (seed % 4));
    }

    [Fact]
    public void An_SSA_whose_changes_fill_several_words_runs_alike() => AssertEqualsTheClock("""
        dim site = 1..30
        stock X[site] = 9
        stock Many = 0
        level paid = 0
        flow pair[s in 1..29]: 2 X[s] -> 3 X[s + 1] + 0.1 paid @ X[s] / 9
        flow leave[s in site]: X[s] -> 300 Many @ X[s] / 5
        time 0 to 2
        """, new RunSettings { Replications = 70, Every = 1, Method = Method.Ssa }, 1, 2, 4, 8);

    /// <summary>The block compares a stock with one whole number, where the clock works out its demand.</summary>
    [Theory]
    [InlineData(0.0375)]
    [InlineData(0.1)]
    [InlineData(0.25)]
    [InlineData(0.3)]
    public void A_draining_stock_turns_tight_at_the_same_content(double share) => AssertEqualsTheClock(
        FormattableString.Invariant($"stock X = 90\nflow go: X -> @ {share} * X\ntime 0 to 30 step 1"),
        new RunSettings { Replications = 200, Every = 1 }, 4);

    [Theory]
    [InlineData("every 1: set k = uniform(0, 2)\nat 0: move 3 to X0\nat 2: move binomial(X0, 0.5) from X0 to Y", Guard.Mean)]
    [InlineData("when Y > 2: set k = k / 2; set Y = 0\nwhen k < 0.3: set k = t\noutput most = peak(Y)", Guard.Clamp)]
    [InlineData("noise n = uniform(0, 2) every dt\nflow noisy: -> Y @ n * step(1, 1) + pulse(2, 1)", Guard.Mean)]
    [InlineData("stage B = 3 for uniform(0, 1) -> Y\nflow wait: Y -> B @ k * Y\nwhen B == 0: move 2 to Y", Guard.Mean)]
    [InlineData("every 1: set Y = Y - 1", Guard.Mean)]
    public void Random_networks_run_alike_beside_events(string events, Guard guard)
    {
        for (var seed = 0; seed < 5; seed++) AssertEqualsTheClock(
            RandomNetwork.Text(seed) + $"\nstock Y = 0\nflow feed: -> Y @ 3 * k\n{events}",
            new RunSettings { Replications = 70, Dt = 0.1, Guard = guard, Every = seed % 2 == 0 ? null : 0.35 },
            1 << (seed % 4));
    }

    [Theory]
    [InlineData("at 0.25: set X = 0")]
    [InlineData("every exponential(1): set X = 0")]
    [InlineData("stage B = 0 for 1\nat 1: move 1 to B")]
    [InlineData("stage B = 1 for 1 + X")]
    [InlineData("param p = 1\nstage B = 1 for p\nat 1: set p = 2")]
    [InlineData("stage B = 1 for 1 by entities")]
    public void What_lanes_cannot_follow_is_left_to_the_clock(string more) =>
        Assert.False(Pos.Prepare($"stock X = 0\nflow f: -> X @ 1\ntime 0 to 2 step 0.1\n{more}").IsVectorised);

    [Fact]
    public void A_model_too_large_to_compile_at_once_runs_alike() => AssertEqualsTheClock("""
        dim age = 1..30
        stock S[age] = 50
        stock I[age] = 1
        flow infect[a in age]: S[a] -> I[a] @ S[a] * sum(b in age, 0.002 / (1 + abs(a - b)) * I[b])
        flow age_on[a in 1..29]: S[a] -> S[a + 1] @ min(S[a], 30) / 5
        flow recover[a in age]: I[a] -> @ I[a] * exp(-S[a] / 100)
        time 0 to 3 step 0.25
        """, new RunSettings { Replications = 21, Every = 1 }, 1, 2, 4, 8);
}
