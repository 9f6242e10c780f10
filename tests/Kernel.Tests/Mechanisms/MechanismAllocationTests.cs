namespace PoissonPlatform.Kernel.Tests.Mechanisms;

public class MechanismAllocationTests
{
    private const string Fed = "flow come: -> A @ 2 by ssa\n";
    private const string Sliced = "stock X = 20\nflow come: -> X @ 10\n";
    private const string Turnover = "stock X = 20\nflow come: -> X @ 2 by ssa\nflow go: X -> @ X / 4 by ssa\n";

    [Theory]
    [InlineData(Fed + "queue A servers 3 service gamma(2.5, 1) -> B\nqueue B service 0.4 capacity 3\noutput n = time_average(B)")]
    [InlineData(Fed + "queue A servers 40 service uniform(0, 9) -> J\nstock J = 0\n"
        + "flow back: J -> A @ J by ssa\nflow out: J -> @ J by ssa")]
    [InlineData(Fed + "queue A servers 2 service exponential(1) patience exponential(3)\noutput n = time_average(A)")]
    [InlineData(Fed + "stage A = 0 for weibull(2, 5) by entities\nflow quit: A -> @ A / 9 by ssa")]
    [InlineData(Fed + "stage A = 0 for lognormal(2, 1) by buffer")]
    [InlineData(Sliced + "stage B = 0 for uniform(1, 3) -> X\nflow wait: X -> B @ X\nflow quit: B -> @ B / 2")]
    [InlineData(Sliced + "noise n = uniform(1, 2) every 0.5\nflow go: X -> @ n * X\nwhen X > 9: move 2 from X")]
    [InlineData(Turnover + "every exponential(1): move 1 to X\nwhen X > 9: move 2 from X")]
    [InlineData(Turnover, SsaAlgorithm.Rejection)]
    public void A_run_twenty_times_as_long_allocates_no_more(string text, SsaAlgorithm? algorithm = null)
    {
        long Allocated(double until)
        {
            var simulation = Pos.Prepare(text, new() { Replications = 4, Threads = 1, Dt = 0.1, Until = until, Ssa = algorithm });

            // Lists grow to their size, and routines are compiled once they have run often.
            for (var warming = 0; warming < 2; warming++) simulation.Run();
            return Enumerable.Range(0, 2).Min(_ =>
            {
                var before = GC.GetAllocatedBytesForCurrentThread();
                simulation.RunRange(0, 4);
                return GC.GetAllocatedBytesForCurrentThread() - before;
            });
        }

        // The longer run has over 15,000 more events or steps, and the smallest object takes 24 bytes.
        Assert.InRange(Allocated(2000), 0, Allocated(100) + 4000);
    }
}
