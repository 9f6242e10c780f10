using PoissonPlatform.Kernel.Tests.Mechanisms.Levels;

namespace PoissonPlatform.Kernel.Tests.Time;

public class ExecutionReportTests
{
    private const string Plain = "stock X = 90 | flow go: X -> @ X / 9 | time 0 to 9 step 0.1 | ";

    [Theory]
    [InlineData("table f = (0, 1), (5, 2) | flow a: -> X @ f(t) * if(t > 3, 2, 1) | output top = peak(X)")]
    [InlineData("flow a: -> X @ 2 + sin(t) by ssa | at 3.05: move 3 to X | every 1: move binomial(X, 0.1) from X")]
    [InlineData("level v = 0 | flow a: -> v @ X - v | flow b: -> X @ v / 99 by ssa | when X < 50: set v = 0")]
    [InlineData("stage B = 0 for uniform(1, 2) -> X | flow a: X -> B @ X / 9")]
    public void Ordinary_lines_leave_a_model_in_lanes_with_nothing_slow(string more)
    {
        var execution = Of(more);
        Assert.True(execution.Lanes >= 64);
        Assert.Empty(execution.Slow);
    }

    [Theory]
    [InlineData("queue Q service 1 | flow a: -> Q @ 1", "queue 'Q'", "one by one", 4)]
    [InlineData("flow a: -> X @ tan(X / 999)", "flow 'a'", "'tan' in its rate has no vector form", 4)]
    [InlineData("flow a: -> poisson(2) X @ 1", "flow 'a'", "draws its own amounts", 4)]
    [InlineData("flow a: -> X @ lag(X, 1) / 99", "lag", "its own past", 4)]
    [InlineData("stage B = 0 for uniform(1, 2) -> X | flow a: X -> B @ X by ssa", "stage 'B'", "kept for each replication", 4)]
    public void What_runs_for_one_replication_at_a_time_is_named(string more, string name, string reason, int line)
    {
        var part = Assert.Single(Of(more).Slow);
        Assert.Equal((name, line), (part.Name, part.Place?.Line));
        Assert.Contains(reason, part.Reason, StringComparison.Ordinal);
    }

    private static Execution Of(string more) => Lines.Prepare(Plain + more, new() { Replications = 1000 }).Execution;
}
