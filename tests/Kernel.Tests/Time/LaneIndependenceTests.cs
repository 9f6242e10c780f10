using PoissonPlatform.Kernel.Ensembles;
using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Time;
using PoissonPlatform.Plugins.Importers;

namespace PoissonPlatform.Kernel.Tests.Time;

/// <summary>
/// A replication must not depend on its neighbours in a block, on the block's size or on the vector width. The oracle's tests
/// show that what it gives is right.
/// </summary>
public class LaneIndependenceTests
{
    /// <summary>Compares blocks with one lane that runs each replication alone. Gives the error that both met, if any.</summary>
    private static string? AssertEqualsOneLane(string text, RunSettings settings, params int[] widths)
    {
        Simulation At(int width) =>
            new(PosImporter.Parse(text), settings with { Seed = 7 }, Pos.Plugins, InstructionSet.OfWidth(width));
        static string Row(IEnumerable<double> row) => string.Join(' ', row.Select(x => x + 0));
        var (alone, rows, error) = (new Trajectory(At(1).Plan), new List<string>(), default(string));
        try
        {
            for (var replication = 0; replication < settings.Replications; replication++)
            {
                alone.Run(replication);
                rows.Add(Row([.. alone.Recorder.Outputs(), .. alone.Recorder.Path]));
            }
        }
        catch (SimulationException failure)
        {
            error = failure.Message;
        }

        foreach (var simulation in widths.Select(At))
        {
            Assert.True(simulation.Execution.Lanes > 1, text);
            if (error is not null) Assert.Equal(error, Assert.Throws<SimulationException>(() => simulation.Run()).Message);
            else
            {
                foreach (var (expected, actual) in rows.Zip(simulation.Rows().Select(Row)))
                    Assert.True(expected == actual, $"{expected}\n{actual}\n{text}");
                Assert.Equal(rows.Count, simulation.Run().Replications);
                Assert.Equal([.. simulation.Warnings, .. alone.Incidents.Warnings()], simulation.Run().Warnings.ToArray());
            }
        }

        return error;
    }

    private static void AssertRunsAlike(string text, RunSettings settings, params int[] widths) =>
        Assert.Null(AssertEqualsOneLane(text, settings, widths));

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
                new RunSettings
                {
                    Replications = 75,
                    Method = method,
                    Guard = guard,
                    Every = seed % 3 == 0 ? null : 0.4 / (seed % 3),
                    Threads = 1 + seed % 2,
                };
            if (RandomNetwork.Text(seed) is var text && Pos.Prepare(text).Method != "ode")
                AssertRunsAlike(text, settings, 1 << (seed % 4));
        }
    }

    [Theory]
    [InlineData("siiir", 600)]
    [InlineData("sir_large", 20)]
    [InlineData("sir_events", 10)]
    [InlineData("buffered", 50)]
    public void The_benchmarks_run_alike_at_every_width(string name, int replications) => AssertRunsAlike(
        File.ReadAllText(Checkout.File($"benchmarks/models/{name}.pos")),
            new RunSettings { Replications = replications }, 1, 2, 4, 8);

    [Theory]
    [InlineData("0.4 * x * (1 - x / 9)", "x", Guard.Mean)]
    [InlineData("3 * sin(5 * t) * X0 / (1 + X0)", "1 + cos(t)", Guard.Clamp)]
    [InlineData("1e5 * (X0 / 10 - x)", "x^2", Guard.Mean)]
    [InlineData("-X0 / 4", "x", Guard.None)]
    public void Random_networks_run_alike_beside_a_level(string slope, string rate, Guard guard)
    {
        for (var seed = 0; seed < 6; seed++) AssertRunsAlike(
            RandomNetwork.Text(seed) + $"\nlevel x = 2\nflow drift: -> x @ {slope}\nflow led: X0 -> 0.1 x @ ({rate}) * X0 / 9",
            new RunSettings { Replications = 19, Guard = guard, Every = seed % 2 == 0 ? null : 0.35 },
            1 << (seed % 4));
    }

    [Theory]
    [InlineData("uniform(0, 2) -> X0", "fixed(0.3) -> B", Guard.Mean)]
    [InlineData("exponential(stay) -> C", "lognormal(0.2, 1) -> B", Guard.Clamp)]
    [InlineData("fixed(0) -> C", "1 + gamma(0.5, stay)", Guard.Mean)]
    public void Random_networks_run_alike_beside_buffers(string first, string second, Guard guard)
    {
        for (var seed = 0; seed < 5; seed++) AssertRunsAlike(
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
    public void An_SSA_whose_changes_fill_several_words_runs_alike() => AssertRunsAlike("""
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
    public void A_draining_stock_turns_tight_at_the_same_content(double share) => AssertRunsAlike(
        FormattableString.Invariant($"stock X = 90\nflow go: X -> @ {share} * X\ntime 0 to 30 step 1"),
        new RunSettings { Replications = 200, Every = 1 }, 4);

    [Theory]
    [InlineData("every 1: set k = uniform(0, 2)\nat 0: move 3 to X0\nat 2: move binomial(X0, 0.5) from X0 to Y", Guard.Mean)]
    [InlineData("when Y > 2: set k = k / 2; set Y = 0\nwhen k < 0.3: set k = t\noutput most = peak(Y)", Guard.Clamp)]
    [InlineData("noise n = uniform(0, 2) every dt\nflow noisy: -> Y @ n * step(1, 1) + pulse(2, 1)", Guard.Mean)]
    [InlineData("stage B = 3 for uniform(0, 1) -> Y\nflow wait: Y -> B @ k * Y\nwhen B == 0: move 2 to Y", Guard.Mean)]
    public void Random_networks_run_alike_beside_events(string events, Guard guard)
    {
        for (var seed = 0; seed < 5; seed++) AssertRunsAlike(
            RandomNetwork.Text(seed) + $"\nstock Y = 0\nflow feed: -> Y @ 3 * k\n{events}",
            new RunSettings { Replications = 70, Dt = 0.1, Guard = guard, Every = seed % 2 == 0 ? null : 0.35 },
            1 << (seed % 4));
    }

    [Theory]
    [InlineData("level x = 2\nflow drift: -> x @ -X / 4\nflow led: X -> @ x * X / 9", "negative rate")]
    [InlineData("level x = 2\nflow drift: -> x @ -X / 4\nflow led: X -> @ x * X / 9 by ssa", "negative rate")]
    [InlineData("flow late: -> X @ X - 3 * t by ssa", "negative rate")]
    [InlineData("stage B = 0 for normal(3, 1) -> X\nflow enter: X -> B @ X", "is negative")]
    [InlineData("stage B = 3 for fixed(0) -> C\nstage C = 0 for fixed(0) -> B", "endless cascade")]
    [InlineData("every 1: set X = X - 4", "whole entities, never below 0")]
    [InlineData("every 1: move poisson(9 - X) to X", "cannot draw from poisson")]
    [InlineData("queue Q service 12 - X\nflow join: -> Q @ 3", "negative service time")]
    public void The_error_is_that_of_the_lowest_replication_run_alone(string more, string cause) => Assert.Contains(
        cause,
        AssertEqualsOneLane(
            $"stock X = 9\nflow come: -> X @ 2\nflow go: X -> @ X / 4\ntime 0 to 9 step 0.1\n{more}", new() { Replications = 70 },
                2, 8));

    [Theory]
    [InlineData("flow seasonal: -> X0 @ 2 + sin(3 * t) by ssa\nflow bump: X0 -> @ X0 * exp(-400 * (t - 2)^2) * 9")]
    [InlineData("table f = (0, 1), (1.77, 3), (2.5, 0) steps\nflow a: X0 -> @ f(t) * X0 / 9\nat 1.93: set k = 0.1")]
    [InlineData("level x = 1\nflow a: -> x @ X0 / 9 - x\nflow b: -> X0 @ x^2 / (1 + x^2) by ssa")]
    [InlineData("level x = 1\nflow a: -> x @ x * (1 - x / (1 + X0))\nflow b: X0 -> @ x * X0 / 40 by ssa")]
    [InlineData("level x = 0\nflow a: -> x @ 1 + X0 / 50\nwhen x > 1: set x = 0; move 2 to X0\noutput top = peak(x * sin(t))")]
    [InlineData("level x = 0\nflow a: -> x @ if(x < 0.5, 1, -X0 / 50)\nflow b: -> X0 @ 2 by ssa")]
    [InlineData("queue Q servers 2 service exponential(0.4) -> X0 capacity 4\n"
        + "flow join: X0 -> Q @ k * X0 / 9 by ssa\nwhen Q > 2: set k = 0.2")]
    [InlineData("stage B = 2 for weibull(2, 1) -> X0 by entities\nflow enter: X0 -> B @ X0 / 5\nwhen t > 2: move 1 to B")]
    [InlineData("flow litter: -> poisson(2) X0 @ 1\nflow cost: -> (1 + t) paid @ 2 by ssa\noutput seen = binomial(X0, 0.5)")]
    [InlineData("flow echo: -> X0 @ lag(X0, 0.7) / 20\nflow b: -> X0 @ 1 + cos(t) by ssa")]
    public void Random_networks_run_alike_beside_other_mechanisms(string more)
    {
        for (var seed = 0; seed < 4; seed++) AssertRunsAlike(
            $"{RandomNetwork.Text(seed)}\n{more}",
            new RunSettings
            {
                Replications = 40,
                Every = seed % 2 == 0 ? null : 0.35,
                Method = seed == 3 && !more.Contains("lag") ? Method.Ssa : null,
            },
            1 << (seed % 4));
    }

    /// <summary>A lane that is observed in every slice has only full rounds.</summary>
    [Theory]
    [InlineData("X - x", 0.1)]
    [InlineData("x * (1 - x / (1 + X))", 0.02)]
    [InlineData("x * (1 - x / (1 + X)) * (1 + sin(t))", 0.1)]
    public void Levels_that_cross_a_slice_in_one_step_get_the_digits_of_a_full_round(string slope, double step)
    {
        double[] Means(double? every) => [.. Pos.Prepare(
            $"level x = 1\nstock X = 9\nflow a: -> x @ {slope}\nflow b: -> X @ x / 2\nflow c: X -> @ X / 2\ntime 0 to 9",
            new() { Replications = 100, Dt = step, Every = every }).Run().Outputs.Select(output => output.Mean)];
        Assert.Equal(Means(step), Means(null));
    }

    [Fact]
    public void Lanes_that_are_given_up_for_their_many_entities_run_alike() => AssertRunsAlike(
        "stock X = 9\nflow go: X -> @ X\nqueue Q service 0.3\nflow join: -> Q @ 3e5\ntime 0 to 1 step 0.25",
        new RunSettings { Replications = 24, Threads = 1 }, 8);

    [Fact]
    public void A_model_too_large_to_compile_at_once_runs_alike() => AssertRunsAlike("""
        dim age = 1..30
        stock S[age] = 50
        stock I[age] = 1
        flow infect[a in age]: S[a] -> I[a] @ S[a] * sum(b in age, 0.002 / (1 + abs(a - b)) * I[b])
        flow age_on[a in 1..29]: S[a] -> S[a + 1] @ min(S[a], 30) / 5
        flow recover[a in age]: I[a] -> @ I[a] * exp(-S[a] / 100)
        time 0 to 3 step 0.25
        """, new RunSettings { Replications = 21, Every = 1 }, 1, 2, 4, 8);
}
