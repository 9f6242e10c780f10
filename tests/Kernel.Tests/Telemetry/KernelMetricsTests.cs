using System.Diagnostics.Metrics;

namespace PoissonPlatform.Kernel.Tests.Telemetry;

public sealed class KernelMetricsTests : IDisposable
{
    private const string Decay = "stock A = 20\nstock B = 30\nflow f: A -> @ A\nflow g: B -> @ B\n";
    private readonly MeterListener listener = new();
    private readonly Dictionary<string, double> sums = [];

    // Runs here have one thread, which tells their measurements from those of other tests.
    private int thread;

    public KernelMetricsTests()
    {
        KernelMetrics.Enable();
        listener.InstrumentPublished = (instrument, all) => all.EnableMeasurementEvents(instrument);
        listener.SetMeasurementEventCallback<long>((instrument, value, tags, _) => Add(instrument, value, tags));
        listener.SetMeasurementEventCallback<double>((instrument, _, tags, _) => Add(instrument, 1, tags));
        listener.Start();
    }

    public void Dispose() => listener.Dispose();

    [Theory]
    [InlineData("")]
    [InlineData("at 1000: set A = 1")]
    public void Every_member_that_dies_is_one_event_of_two_draws_in_lanes_and_on_the_clock(string more)
    {
        Run(Decay + "time 0 to 200\n" + more, Method.Ssa, 2000);

        Assert.Equal((2000, 100_000, 200_000),
            (sums["poisson.replications"], sums["poisson.events ssa"], sums["poisson.draws ssa"]));
        Assert.InRange(sums["poisson.step.duration ssa"], 1, 10_000);
    }

    [Theory]
    [InlineData("")]
    [InlineData("at 1000: set A = 1")]
    public void Each_slice_is_a_step_with_a_draw_for_each_flow_and_each_cap_is_a_guard_hit(string more)
    {
        Run("stock A = 5\nstock B = 0\nflow f: A -> B @ 1000\nflow g: -> B @ 1\ntime 0 to 10 step 0.1\n" + more, Method.Poisson,
            100);

        Assert.Equal((10_000, 20_000, 100),
            (sums["poisson.steps slices"], sums["poisson.draws slices"], sums["poisson.guard.hits"]));
    }

    [Fact]
    public void Each_mechanism_of_a_hybrid_is_timed_under_its_own_name()
    {
        Run("""
            level x = 1
            stock A = 0
            stage S = 0 for fixed(1) -> Q by entities
            queue Q service exponential(0.1)
            flow e: -> A @ 1
            flow f: -> S @ 1 by ssa
            flow g: x -> @ x / 100
            every 1: set A = 0
            time 0 to 500 step 1
            """, null, 20);

        Assert.All(["slices", "ssa", "stages", "queues", "events", "levels"],
            name => Assert.Contains($"poisson.step.duration {name}", sums));
    }

    private void Run(string model, Method? method, long replications)
    {
        thread = Environment.CurrentManagedThreadId;
        Pos.Run(model, new RunSettings { Method = method, Replications = replications, Threads = 1 });
    }

    private void Add(Instrument instrument, double value, ReadOnlySpan<KeyValuePair<string, object?>> tags)
    {
        if (Environment.CurrentManagedThreadId != thread) return;
        var key = tags.IsEmpty ? instrument.Name : $"{instrument.Name} {tags[0].Value}";
        sums[key] = sums.GetValueOrDefault(key) + value;
    }
}
