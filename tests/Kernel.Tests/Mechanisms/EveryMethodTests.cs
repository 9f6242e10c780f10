using MathNet.Numerics.Distributions;
using PoissonPlatform.Kernel.Persistence;
using PoissonPlatform.Kernel.Time;

namespace PoissonPlatform.Kernel.Tests.Mechanisms;

/// <summary>What must hold under each of the five random methods.</summary>
public class EveryMethodTests
{
    public static TheoryData<Method> Methods => [Method.Poisson, Method.Ssa, Method.Bernoulli, Method.Entities, Method.Markov];

    public static TheoryData<Method> ExactMethods => [Method.Ssa, Method.Entities, Method.Markov];

    private static Simulation Prepare(string text, long replications, Method method) =>
        Pos.Prepare(text, new RunSettings { Replications = replications, Method = method });

    [Theory, MemberData(nameof(Methods))]
    public void An_epidemic_has_the_exact_distribution_of_sizes(Method method)
    {
        var sizes = Prepare("""
            stock S = 15
            stock I = 1
            flow infection: S -> I @ 0.1 * S * I
            flow recovery: I -> @ I
            time step 0.01
            stop when I == 0
            output size = 15 - S
            """, 15_000, method).Sample("size");
        var (exact, nearby) = (FinalSizes(15, 0.1), FinalSizes(15, 0.11));
        Assert.True(sizes.Fit(exact.ElementAtOrDefault) > Statistically.Level);
        Assert.True(sizes.Fit(nearby.ElementAtOrDefault) < Statistically.Level);
    }

    [Theory, MemberData(nameof(Methods))]
    public void Pairs_leave_the_odd_one(Method method)
    {
        var result = Pos.Run("stock X = 9\nstock Y = 0\nflow f: 2 X -> Y @ X * (X - 1) / 2\ntime 0 to 20 step 0.05", 200, method);
        Assert.Equal((1, 1, 4, 4), (result["X"].Min, result["X"].Max, result["Y"].Min, result["Y"].Max));
    }

    [Theory, MemberData(nameof(Methods))]
    public void With_nothing_left_to_happen_the_grid_is_still_filled(Method method)
    {
        var settings = new RunSettings { Replications = 5, Method = method, Every = 10 };
        var track = Pos.Run("stock X = 10\nflow f: X -> @ X\ntime 0 to 1000 step 0.1", settings).Series!["X"];
        Assert.Equal([10, .. new double[100]], track.Mean.ToArray());
    }

    [Theory, MemberData(nameof(Methods))]
    public void A_bad_rate_is_an_error_with_its_flow_time_and_replication(Method method)
    {
        foreach (var rate in new[] { "-1", "sqrt(-X)", "exp(1000 * X)" })
        {
            var failure = Assert.Throws<SimulationException>(() =>
                Pos.Run($"stock X = 3\nflow wrong: X -> @ if(step(1, 2), {rate}, 0)\ntime 0 to 5 step 0.1", 4, method));
            Assert.Contains("flow 'wrong'", failure.Message, StringComparison.Ordinal);
            Assert.Equal((2, 0), (failure.Time, failure.Replication));
        }
    }

    [Theory, MemberData(nameof(Methods))]
    public void A_flow_with_no_source_is_a_poisson_process_also_when_its_rate_reads_the_time(Method method)
    {
        var simulation = Prepare(
            "stock N = 0\nstock M = 0\nlet r = 2 * t\nflow n: -> N @ r\nflow m: -> M @ 2\ntime 0 to 3 step 0.5", 3000, method);
        var counts = simulation.Sample("N");
        Assert.True(counts.Fit(k => Poisson.PMF(9, k)) > Statistically.Level);
        Assert.True(counts.Fit(k => Poisson.PMF(9.5, k)) < Statistically.Level);
        Assert.True(simulation.Sample("M").Fit(k => Poisson.PMF(6, k)) > Statistically.Level);
    }

    [Theory, MemberData(nameof(Methods))]
    public void Flows_with_several_sources_lose_no_entity(Method method)
    {
        var result = Pos.Run("""
            stock A = 7
            stock B = 4
            stock C = 0
            flow join: A + B -> C @ A * B
            flow pair: 2 A -> C @ A
            flow lone: A -> @ A
            flow back: C -> A + B @ C
            time 0 to 3 step 0.25
            output made = A + B + 2 * C + total(lone)
            """, 500, method);
        Assert.Equal((11, 11), (result["made"].Min, result["made"].Max));
        Assert.All(result.Outputs, output => Assert.True(output.Min >= 0));
    }

    [Theory, MemberData(nameof(Methods))]
    public void Events_and_levels_work(Method method)
    {
        var result =
            Pos.Run("stock X = 0\nlevel x = 0\nflow f: -> x @ X\nevery 2 from 2: set X = X + 10\ntime 0 to 9", 1, method);
        Assert.Equal(40, result["X"].Mean);
        Assert.Equal(160, result["x"].Mean, 1e-6);
    }

    [Theory, MemberData(nameof(Methods))]
    public void A_resumed_replication_equals_the_unbroken_one(Method method)
    {
        var plan = Prepare("""
            stock X = 40
            stock Y = 0
            flow come: -> X @ 9
            flow pass: X -> Y @ 0.3 * X
            flow go: X -> @ 0.1 * X
            flow back: Y -> X @ 0.5 * Y
            time 0 to 10 step 0.1
            """, 1, method).Plan;
        var (unbroken, resumed) = (new Trajectory(plan), new Trajectory(plan));
        using var saved = new MemoryStream();
        unbroken.Start(3);
        unbroken.RunUntil(5);
        unbroken.SaveOrRestore(new Snapshot(saved, restoring: false));
        unbroken.RunUntil(10);
        saved.Position = 0;
        resumed.Run(8);
        resumed.SaveOrRestore(new Snapshot(saved, restoring: true));
        resumed.RunUntil(10);
        Assert.Equal(unbroken.Replication.Values, resumed.Replication.Values);
    }

    [Theory, MemberData(nameof(Methods))]
    public void Neither_threads_nor_the_order_of_lines_change_a_path(Method method)
    {
        string[] lines = ["stock X = 20", "stock Y = 0", "flow a: X -> Y @ X", "flow b: X -> @ X / 2", "flow c: Y -> X @ Y",
            "time 0 to 2 step 0.1"];
        List<double[]> Rows(IEnumerable<string> text, int threads) => Pos.Prepare(
            $"{string.Join('\n', text)}\noutput X\noutput Y",
                new RunSettings { Replications = 300, Method = method, Threads = threads }).Rows();
        Assert.Equal(Rows(lines, 1), Rows(lines.Reverse(), 3));
    }

    [Theory, MemberData(nameof(ExactMethods))]
    public void Members_who_are_also_taken_otherwise_keep_their_hazard_from_a_level(Method method)
    {
        // Each survives the hazard t, the hazard 0.2, and a cull of one in two.
        var left = Prepare("""
            stock X = 12
            level x = 0
            flow rise: -> x @ 1
            flow ageing: X -> @ x * X
            flow accident: X -> @ 0.2 * X
            at 0.5: move binomial(X, 0.5) from X
            time 0 to 1
            """, 5000, method).Sample("X");
        var survival = Math.Exp(-0.7) / 2;
        Assert.True(left.Fit(k => Binomial.PMF(survival, 12, k)) > Statistically.Level);
        Assert.True(left.Fit(k => Binomial.PMF(1.08 * survival, 12, k)) < Statistically.Level);
    }

    [Theory, MemberData(nameof(ExactMethods))]
    public void A_booked_event_follows_a_rate_that_an_event_changes(Method method)
    {
        const string Text = "param a = 1\nstock X = 8\nflow f: X -> @ a * X\nat 0.3: set a = 0\nat 2: set a = 3\ntime 0 to 2.2";
        Assert.True(Prepare(Text, 10_000, method).Sample("X").Fit(k => Binomial.PMF(Math.Exp(-0.9), 8, k)) > Statistically.Level);
    }

    [Theory]
    [InlineData(Method.Bernoulli)]
    [InlineData(Method.Entities)]
    public void Too_many_individuals_are_refused_by_name(Method method) => Assert.Contains(
        "stock 'X' holds 20000000 individuals, past the limit",
        Assert.Throws<SimulationException>(() => Pos.Run("stock X = 2e7\nflow f: X -> @ X\ntime 0 to 1 step 0.1", 1, method))
            .Message,
        StringComparison.Ordinal);

    /// <summary>
    /// The probability of each final size, by passing the probability of each state (S, I) on to the two that follow.
    /// </summary>
    private static double[] FinalSizes(int susceptible, double p)
    {
        var reach = new double[susceptible + 1, susceptible + 3];
        reach[susceptible, 1] = 1;
        for (var s = susceptible; s >= 0; s--)
        {
            for (var i = susceptible + 1; i > 0; i--)
            {
                reach[s, i - 1] += reach[s, i] / (1 + p * s);
                if (s > 0) reach[s - 1, i + 1] += reach[s, i] * p * s / (1 + p * s);
            }
        }

        return [.. Enumerable.Range(0, susceptible + 1).Select(size => reach[susceptible - size, 0])];
    }
}
