namespace PoissonPlatform.Kernel.Tests.Ensembles;

public class AllocationTests
{
    private const string Turnover = "stock X = 20\nflow come: -> X @ 10\nflow go: X -> @ X / 4\nflow leave: X -> @ X / 4\n";

    [Theory]
    [InlineData(Turnover, Method.Poisson)]
    [InlineData(Turnover, Method.Ssa)]
    [InlineData(Turnover + "noise n = uniform(1, 2) every 1\nflow more: -> X @ n\nwhen X > 25: move 5 from X", Method.Poisson)]
    [InlineData(Turnover + "level paid = 0\nflow claim: -> exponential(5) paid @ X", Method.Ssa)]
    [InlineData(Turnover + "stage B = 0 for uniform(1, 3) -> X\nflow wait: X -> B @ X / 9", Method.Poisson)]
    [InlineData(Turnover + "stage B = 0 for uniform(1, 3) -> X\nflow wait: X -> B @ X / 9", Method.Ssa)]
    public void Steps_and_events_allocate_nothing(string text, Method method)
    {
        const int Steps = 16 * 10_000;
        var simulation =
            Pos.Prepare(text + "\ntime 0 to 1000 step 0.1", new RunSettings { Replications = 16, Method = method, Threads = 1 });
        simulation.Run();
        var before = GC.GetAllocatedBytesForCurrentThread();
        simulation.RunRange(0, 16);

        // The smallest object takes 24 bytes. What is allowed for is the tally.
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, Steps);
    }
}
