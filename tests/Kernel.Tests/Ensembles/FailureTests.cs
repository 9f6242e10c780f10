namespace PoissonPlatform.Kernel.Tests.Ensembles;

public class FailureTests
{
    public static TheoryData<Method> Methods => [Method.Poisson, Method.Ssa];

    private static SimulationException Failure(string text, RunSettings settings) =>
        Assert.Throws<SimulationException>(() => Pos.Run(text, settings));

    [Theory]
    [InlineData("-1", "negative rate -1")]
    [InlineData("0 / 0", "rate NaN")]
    [InlineData("exp(1000)", "rate Infinity")]
    public void A_bad_rate_names_the_flow_the_time_and_the_replication(string rate, string cause)
    {
        foreach (var method in (Method[])[Method.Poisson, Method.Ssa])
        {
            var failure = Failure($"stock X = 0\nflow birth: -> X @ if(X > 2, {rate}, 1)\ntime 0 to 100 step 0.5",
                new() { Method = method });
            Assert.Contains($"flow 'birth' has the {cause}", failure.Message);
            Assert.Matches(@"^model.pos:2:\d+: .*\(at time [\d.]+, in replication 0\)", failure.Message);
            Assert.InRange(failure.Time, 1e-9, 99);
        }
    }

    [Theory, MemberData(nameof(Methods))]
    public void The_lowest_failing_replication_is_reported_on_any_number_of_threads(Method method)
    {
        const string Text = "stock X = 0\nflow birth: -> X @ if(X > 12, -1, 1)\ntime 0 to 5 step 0.5";
        var failures = ((int[])[1, 2, 8])
            .Select(threads => Failure(Text, new() { Method = method, Threads = threads })).ToArray();
        Assert.Single(failures.Select(failure => failure.Message).Distinct());
        Assert.Equal(failures[0].Replication, Pos.Run(Text, failures[0].Replication, method).Replications);
    }

    [Theory, MemberData(nameof(Methods))]
    public void A_rate_is_not_read_once_the_replication_has_stopped(Method method) =>
        Assert.Equal(0, Pos.Run("stock X = 3\nstock Y = 0\nflow go: X -> @ X\nflow come: -> Y @ 1 / X\nstop when X == 0", 200,
            method, 0.1)["X"].Max);

    [Theory, MemberData(nameof(Methods))]
    public void A_stop_condition_that_can_never_be_met_is_named(Method method) => Assert.Contains(
        "stop condition 'X > 9' is never met",
        Failure("stock X = 3\nflow go: X -> @ X\nstop when X > 9",
            new() { Method = method, Dt = 0.1, Replications = 4 }).Message);

    [Fact]
    public void A_replication_that_goes_on_for_ever_reaches_the_limit() => Assert.Contains(
        "stop condition 'X < 0' is never met: the limit of",
        Failure("stock X = 0\nflow come: -> X @ 1\nstop when X < 0", new() { Method = Method.Ssa, Replications = 1 }).Message);

    [Fact]
    public void A_rate_that_explodes_in_finite_time_ends_the_run() => Assert.Contains(
        "time stands still", Failure("stock X = 5\nflow come: -> X @ X^3\ntime 0 to 10",
            new() { Method = Method.Ssa, Replications = 8, Threads = 1 }).Message);

    [Fact]
    public void A_mean_past_the_samplers_range_is_refused_by_its_name() => Assert.Contains(
        "past the range of the sampler 'inversion'",
        Failure("stock X = 0\nflow come: -> X @ 1e6\ntime 0 to 1 step 1", new() { Sampler = "inversion" }).Message);

    [Fact]
    public void A_count_that_is_no_longer_exact_is_an_error() =>
        Assert.Contains(
            "stock 'X' has grown past 2^53", Failure("stock X = 0\nflow come: -> X @ 1e15\ntime 0 to 20 step 1", new()).Message);

    [Theory, MemberData(nameof(Methods))]
    public void Cancelling_stops_a_replication_in_mid_course(Method method)
    {
        using var cancellation = new CancellationTokenSource(50);
        var simulation =
            Pos.Prepare("stock X = 0\nflow come: -> X @ 1\ntime 0 to 1e12 step 1", new() { Method = method, Replications = 2 });
        Assert.ThrowsAny<OperationCanceledException>(() => simulation.Run(new RunControl { Cancellation = cancellation.Token }));
    }
}
