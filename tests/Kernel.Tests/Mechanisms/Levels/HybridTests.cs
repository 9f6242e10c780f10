using MathNet.Numerics.Distributions;
using PoissonPlatform.Kernel.Persistence;
using PoissonPlatform.Kernel.Time;
using static PoissonPlatform.Kernel.Tests.Mechanisms.Levels.Lines;

namespace PoissonPlatform.Kernel.Tests.Mechanisms.Levels;

public class HybridTests
{
    private const string GrassAndSheep =
        "level grass = 60 | stock sheep = 28 | flow growth: -> grass @ 0.2 * grass | flow crowding: grass -> @ 0.001 * grass^2"
        + "| flow grazing: grass -> @ 0.005 * grass * sheep | flow birth: -> sheep @ 0.005 * grass * sheep"
        + "| flow death: sheep -> @ 0.3 * sheep | time 0 to 100 step 0.1 | output extinct = sheep == 0";

    private const string Busy = GrassAndSheep + "| level fast = 0 | flow follow: -> fast @ 1000 * (lag(grass, 1.5) - fast)"
        + "| when grass > 65: set sheep = sheep + 1 | output top = peak(grass) | output past = lag(sheep, 2)";

    [Theory]
    [InlineData(Method.Ssa, null)]
    [InlineData(Method.Ssa, 0.7)]
    [InlineData(Method.Poisson, null)]
    [InlineData(Method.Poisson, 0.7)]
    public void A_rate_that_reads_the_time_is_not_frozen(Method method, double? every)
    {
        var births = Prepare("let r = 2 * t | stock N = 0 | flow b: -> N @ r | time 0 to 3 step 0.5",
            new() { Method = method, Every = every, Replications = 5000 }).Sample("N");
        Assert.True(births.Fit(k => Poisson.PMF(9, k)) > Statistically.Level);
        Assert.True(births.Fit(k => Poisson.PMF(8.6, k)) < Statistically.Level);
    }

    [Fact]
    public void Flows_downstream_of_such_a_rate_are_exact_too() => Statistically.Equal(9, Run(
        "stock N = 0 | stock B = 0 | flow n: -> N @ 2 * t | flow b: -> B @ N | time 0 to 3", Ssa(5000))["B"]);

    [Fact]
    public void A_hazard_from_a_level_gives_Rayleigh_times()
    {
        var times = Prepare("level x = 0 | stock A = 1 | flow f: -> x @ 1 | flow die: A -> @ x"
            + "| stop when A == 0 | output time = t", Ssa(10_000)).Sample("time");
        Assert.Equal(1.25331, times.Average(), 4 * 0.65514 / 100);
        Assert.True(Statistically.KolmogorovSmirnov(times, t => Rayleigh.CDF(1, t)) > Statistically.Level);
        Assert.True(Statistically.KolmogorovSmirnov(times, t => Rayleigh.CDF(1.06, t)) < Statistically.Level);
    }

    [Fact]
    public void A_hazard_that_is_on_for_a_moment_is_not_missed() => Statistically.Equal(2, Run(
        "stock N = 0 | flow b: -> N @ if(t > 40 and t < 40.001, 2000, 0) | time 0 to 100", Ssa(1000))["N"]);

    [Fact]
    public void Small_counts_stay_exact_beside_a_level()
    {
        var result = Run("level idle = 1 | flow i: idle -> @ 0 * idle | stock X = 1 | flow b: -> X @ X | flow d: X -> @ 0.5 * X"
            + "| time 0 to 4 | output extinct = X == 0", Ssa(20_000));
        Statistically.Equal(7.3891, result["X"]);
        Statistically.Equal(0.46371, result["extinct"]);
    }

    [Fact]
    public void Shot_noise_has_its_mean_and_variance()
    {
        // The fourth cumulant is 1, so a sample variance has the variance (1 + 2 * 2²) / n.
        const int n = 5000;
        var x = Run("level x = 4 | flow decay: x -> @ x | flow shot: -> x @ 4 by ssa | time 0 to 8", Ssa(n))["x"];
        Statistically.Equal(4, x);
        Assert.Equal(2, x.Sd * x.Sd, 4 * Math.Sqrt(9.0 / n));
    }

    [Theory]
    [InlineData(Method.Ssa, 3000)]
    [InlineData(Method.Poisson, 20_000)]
    public void Grass_and_sheep_meet_their_exact_values(Method method, int replications)
    {
        var result = Run(GrassAndSheep, new() { Method = method, Dt = 0.025, Replications = replications });
        Statistically.Equal(67.11, result["grass"]);
        Statistically.Equal(26.44, result["sheep"]);
        Statistically.Equal(0.0350, result["extinct"]);
    }

    [Fact]
    public void The_sliced_error_in_extinction_falls_with_the_step()
    {
        var errors = ((double[])[4, 2, 0.5])
            .Select(dt => Run(GrassAndSheep, new() { Dt = dt, Replications = 100_000 })["extinct"].Mean - 0.0350).ToArray();
        var noise = 4 * Math.Sqrt(2 * 0.1 / 100_000);
        Assert.True(errors[0] > errors[1] + noise && errors[1] > Math.Abs(errors[2]) + noise, string.Join(", ", errors));
    }

    [Theory]
    [InlineData(Method.Ssa)]
    [InlineData(Method.Poisson)]
    [InlineData(Method.Ode)]
    public void The_grid_and_the_threads_change_no_digit(Method method)
    {
        double[] Outputs(double? every, int threads)
        {
            var simulation =
                Prepare(Busy, new() { Method = method, Until = 4, Every = every, Threads = threads, Replications = 2 });
            return [.. simulation.Rows().SelectMany(row => row[..simulation.Shape.Outputs.Length])];
        }

        var plain = Outputs(null, 1);
        Assert.Equal(plain, Outputs(0.4, 2));
        Assert.Equal(plain, Outputs(0.004, 1));
    }

    [Theory]
    [InlineData(Method.Ssa)]
    [InlineData(Method.Ode)]
    public void A_replication_that_is_saved_and_restored_goes_on_with_the_same_digits(Method method)
    {
        var plan = Prepare(Busy, new() { Method = method, Until = 8 }).Plan;
        var (first, second) = (new Trajectory(plan), new Trajectory(plan));
        first.Start(3);
        first.RunUntil(4.321);
        using var saved = new MemoryStream();
        first.SaveOrRestore(new Snapshot(saved, restoring: false));
        saved.Position = 0;
        second.SaveOrRestore(new Snapshot(saved, restoring: true));
        first.RunUntil(8);
        second.RunUntil(8);
        Assert.Equal(first.Recorder.Outputs().ToArray(), second.Recorder.Outputs().ToArray());
    }

    [Fact]
    public void A_pause_changes_no_digit()
    {
        var clock = new Trajectory(Prepare(GrassAndSheep, Ssa(1)).Plan);
        clock.Run(0);
        var unbroken = clock.Recorder.Outputs().ToArray();
        clock.Start(0);
        clock.RunUntil(50);
        clock.RunUntil(100);
        Assert.Equal(unbroken, clock.Recorder.Outputs().ToArray());
    }

    [Fact]
    public void A_hybrid_replication_allocates_nothing()
    {
        var clock = new Trajectory(Prepare(GrassAndSheep, Ssa(1)).Plan);
        for (var i = 0; i < 10; i++) clock.Run(i);
        var before = GC.GetAllocatedBytesForCurrentThread();
        clock.Run(0);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 500);
    }

    private static RunSettings Ssa(long replications) => new() { Method = Method.Ssa, Replications = replications };
}
