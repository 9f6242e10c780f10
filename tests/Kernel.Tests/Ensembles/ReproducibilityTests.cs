namespace PoissonPlatform.Kernel.Tests.Ensembles;

public class ReproducibilityTests
{
    private const string Epidemic = """
        param p = uniform(0.002, 0.004)
        stock S = 100
        stock I = 2
        stock R = 0
        level cost = 0
        flow infection: S -> I + 0.1 cost @ p * S * I
        flow recovery: I -> R @ I / 4
        flow death: I -> @ I / 20
        time 0 to 20 step 0.1
        """;

    public static TheoryData<Method> Methods => [Method.Poisson, Method.Ssa];

    private static string Digits(RunResult result) => string.Join(
        '\n',
        result.Outputs.OrderBy(o => o.Name)
            .Select(o => $"{o.Name} {o.Mean} {o.Sd} {o.Min} {o.Max} {string.Join(' ', o.Quantiles)}"));

    private static RunSettings Settings(Method method) => new() { Replications = 3000, Method = method };

    [Theory, MemberData(nameof(Methods))]
    public void Threads_change_no_digit(Method method)
    {
        var results = ((int[])[1, 2, 8])
            .Select(threads => Pos.Run(Epidemic, Settings(method) with { Threads = threads, Every = 5 })).ToArray();
        Assert.Single(results.Select(result => Digits(result) + string.Join(' ', result.Series!["cost"].Sd)).Distinct());
        Assert.NotEqual(Digits(results[0]), Digits(Pos.Run(Epidemic, Settings(method) with { Seed = 2 })));
    }

    [Theory, MemberData(nameof(Methods))]
    public void The_grid_the_order_of_lines_and_unused_parts_change_no_digit(Method method)
    {
        var expected = Digits(Pos.Run(Epidemic, Settings(method)));
        Assert.Equal(expected, Digits(Pos.Run(Epidemic, Settings(method) with { Every = 2 })));
        Assert.Equal(expected, Digits(Pos.Run(Epidemic, Settings(method) with { Every = 0.02, Record = ["S"] })));
        Assert.Equal(expected, Digits(Pos.Run(string.Join('\n', Epidemic.Split('\n').Reverse()), Settings(method))));
        Assert.Equal(expected,
            Digits(Pos.Run("let unused = normal(t, 1) * S\nparam a = uniform(0, 1)\n" + Epidemic, Settings(method))));
    }

    [Theory, MemberData(nameof(Methods))]
    public void Ranges_merge_in_any_order_to_the_whole(Method method)
    {
        var simulation = Pos.Prepare(Epidemic, Settings(method));
        var tally = simulation.RunRange(1001, 1999);
        tally.Merge(simulation.ReadTally(simulation.RunRange(0, 1000).ToBytes()));
        tally.Merge(simulation.RunRange(1000, 1));
        Assert.Equal(Digits(simulation.Run()), Digits(simulation.Finish(tally)));
    }

    [Fact]
    public void No_two_replications_or_flows_share_a_stream()
    {
        var rows = Pos.Prepare("stock A = 0\nstock B = 0\nflow a: -> A @ 1e15\nflow b: -> B @ 1e15\ntime 0 to 2 step 1",
            new() { Replications = 500 }).Rows();

        // Among 1,000 counts with an sd of 4.5e7, chance makes two equal once in 300 seeds.
        Assert.Equal(1000, rows.SelectMany(row => row).Distinct().Count());
    }

    [Fact]
    public void A_flow_keeps_its_draws_when_another_is_added()
    {
        const string Alone = "stock A = 0\nflow a: -> A @ 3\ntime 0 to 5 step 1";
        var settings = new RunSettings { Replications = 200 };
        Assert.Equal(Pos.Prepare(Alone, settings).Sample("A"),
            Pos.Prepare("stock B = 9\nflow Aa: B -> @ B / 2\n" + Alone, settings).Sample("A"));
    }
}
