using PoissonPlatform.Kernel;
using PoissonPlatform.Plugins.Importers;
using PoissonPlatform.Studies.Precision;

namespace PoissonPlatform.Studies.Tests.Precision;

public class PrecisionTests
{
    private const string Ward = "stock X = 200\nflow a: -> X @ 2 by ssa\nflow d: X -> @ X / 2 by ssa\ntime 0 to 3000\n";
    private static readonly double Survivors = 10 * Math.Exp(-1);

    [Fact]
    public void The_interval_of_a_run_covers_the_truth_95_times_in_100() =>
        Share.Is(0.95, 600, seed => Decay(seed, replications: 100).Run()["X"].Ci95.Holds(Survivors));

    [Fact]
    public void So_does_that_of_a_run_that_stops_when_it_is_narrow() => Share.Is(0.95, 300, seed =>
    {
        var x = new PrecisionRun(Decay(seed), [PrecisionGoal.Parse("2%")]).Run()["X"];
        Assert.InRange((x.Ci95.High - x.Mean) / x.Mean, 0.017, 0.02);
        return x.Ci95.Holds(Survivors);
    });

    [Fact]
    public void The_stopping_point_does_not_depend_on_threads_and_a_plain_run_repeats_it()
    {
        var (one, three) =
            (new PrecisionRun(Decay(1), [PrecisionGoal.Parse("X=0.02")]).Run(), new PrecisionRun(Decay(1, 3), [PrecisionGoal.Parse("X=0.02")]).Run());
        Assert.Equal((one.Replications, one["X"].Ci95), (three.Replications, three["X"].Ci95));
        Assert.Equal(one["X"].Ci95, Decay(1, replications: one.Settings.Replications).Run()["X"].Ci95);
    }

    [Fact]
    public void A_goal_that_the_most_replications_miss_is_a_warning()
    {
        var result = new PrecisionRun(Decay(1), [PrecisionGoal.Parse("0.001")]) { MaxReplications = 3000 }.Run();
        Assert.Equal(3000, result.Replications);
        Assert.Contains("not the ± 0.001", Assert.Single(result.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void A_rare_event_is_not_taken_for_a_constant()
    {
        var model = PosImporter.Parse("stock X = bernoulli(1e-4)\ntime 0 to 1");
        Assert.True(new PrecisionRun(Desk.Context.Prepare(model, new() { Seed = 1 }), [PrecisionGoal.Parse("50%")]).Run()["X"].Mean > 0);
    }

    [Fact]
    public void Batch_means_after_a_warm_up_cover_the_long_run_mean() => Share.Is(0.95, 200, seed =>
    {
        var result = new SteadyStudy().Of(Ward, new() { Seed = seed });
        Assert.InRange(result.WarmUp, 8, 1500);
        return result.Outputs.Named("X").Ci95.Holds(4);
    });

    [Fact]
    public void A_long_run_is_lengthened_until_its_interval_is_narrow()
    {
        const string Queue = "queue Desk servers 3 service exponential(1)\nflow a: -> Desk @ 2.4 by ssa\ntime 0 to 2000";
        var result = new SteadyStudy().Of(Queue, options: new() { Precision = [PrecisionGoal.Parse("Desk.waiting=0.2")] });
        var waiting = result.Outputs.Named("Desk.waiting");
        Assert.InRange(waiting.Ci95.High - waiting.Mean, 0.03, 0.2);
        waiting.Ci95.IsNear(2.588764);
        result.Outputs.Named("Desk.busy").Ci95.IsNear(2.4);
    }

    [Fact]
    public void A_queue_that_grows_for_ever_is_not_called_settled()
    {
        var result = new SteadyStudy()
            .Of("queue Desk servers 1 service exponential(1)\nflow a: -> Desk @ 1.2 by ssa\ntime 0 to 5000");
        Assert.False(result.Outputs.Named("Desk").Settled);
        Assert.Contains("no steady state", Assert.Single(result.Warnings), StringComparison.Ordinal);
    }

    private static Simulation Decay(ulong seed, int threads = 1, long? replications = null) => Desk.Context.Prepare(
        PosImporter.Parse(Texts.Decay),
        new() { Seed = seed, Until = 10, Method = Method.Ssa, Threads = threads, Replications = replications });
}
