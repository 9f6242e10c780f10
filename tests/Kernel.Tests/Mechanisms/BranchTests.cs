using PoissonPlatform.Kernel.Persistence;
using PoissonPlatform.Kernel.Time;

namespace PoissonPlatform.Kernel.Tests.Mechanisms;

public class BranchTests
{
    private const string Regular = "stock Done = 0\nevery 1: move 1 to A\n";
    private const string Arrivals = "stock Done = 0\nflow come: -> Done @ 3 by ssa\n";

    // In each model one thing alone is random, and it is drawn ahead.
    [Theory]
    [InlineData(Regular + "stage A = 0 for uniform(0, 4) -> Done")]
    [InlineData(Regular + "queue A servers 9 service uniform(0, 4) -> Done")]
    [InlineData(Regular + "queue A servers 9 service uniform(0, 4) -> Done patience 1")]
    [InlineData("stock Done = 0\nqueue A service 0 -> Done\nflow come: -> A @ 3 by ssa")]
    [InlineData("stock Done = 0\nstock A = 9999\nqueue B service 0 -> Done\nflow come: A -> B @ 3 by ssa")]
    [InlineData(Arrivals, SsaAlgorithm.Direct)]
    [InlineData(Arrivals, SsaAlgorithm.Rejection)]
    [InlineData(Arrivals)]
    public void Copies_with_new_streams_share_no_numbers_that_were_drawn_ahead(string text, SsaAlgorithm? algorithm = null)
    {
        var settings = new RunSettings { Dt = 0.1, Until = 100, Ssa = algorithm, Coupled = true };
        var (clock, saved) = (new Trajectory(Pos.Prepare(text + "\noutput done = Done", settings).Plan), new MemoryStream());
        clock.Start(0);
        clock.RunUntil(70);
        clock.SaveOrRestore(new Snapshot(saved, restoring: false));
        var outcomes = Enumerable.Range(1, 30).Select(copy =>
        {
            clock.SaveOrRestore(new Snapshot(new MemoryStream(saved.ToArray()), restoring: true));
            clock.Branch(copy);
            clock.RunUntil(76);
            return clock.Recorder.Outputs()[0];
        });
        Assert.True(outcomes.Distinct().Count() > 1);
    }
}
