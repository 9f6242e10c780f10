using PoissonPlatform.Kernel.Mechanisms.Queues;

namespace PoissonPlatform.Kernel.Tests.Mechanisms.Queues;

public class QueueFlowsTests
{
    [Fact]
    public void Exponential_queues_become_the_same_chain_in_stocks_and_flows()
    {
        const string Text = """
            queue Desk servers 2 service exponential(1) -> Done capacity 5 else Spare patience exponential(2) else Done
            queue Spare servers 1 service exponential(3) -> Done capacity 1
            stock Done = 0
            flow arrive: -> Desk @ 3 by ssa
            time 0 to 20
            output balance = total(arrive) - Desk - Spare - Done - Spare.lost
            """;
        var plan = QueueFlows.Exact(Pos.Prepare(Text).Plan);
        var chain = Pos.Prepare(plan.Model, new RunSettings { Replications = 5000 });
        Assert.Empty(plan.Model.Queues);
        Assert.True(chain.Sample("Desk")
            .Fit(QueueTheoryTests.BirthAndDeath(3, 2, capacity: 5, impatience: 0.5)) > Statistically.Level);
        Assert.All(chain.Sample("balance"), balance => Assert.Equal(0, balance));
        Assert.Equal(1, chain.Sample("Spare").Max());
    }

    [Theory]
    [InlineData("service erlang(2, 1)", "not exponential")]
    [InlineData("service exponential(1)\noutput w = Desk.mean_wait", "no function of the number present")]
    [InlineData("service exponential(1) capacity 2\nat 1: move 3 to Desk", "an event or a stage feeds it")]
    public void A_queue_that_is_no_such_chain_is_refused(string rest, string cause) => Assert.Contains(
        cause, Assert.Throws<ModelException>(() => QueueFlows.Exact(Pos.Prepare($"time 0 to 1\nqueue Desk {rest}").Plan))
            .Message);
}
