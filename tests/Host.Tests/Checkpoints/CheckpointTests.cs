using PoissonPlatform.Host.Checkpoints;
using PoissonPlatform.Host.Plugins;
using PoissonPlatform.Host.Runs;
using PoissonPlatform.Kernel;

namespace PoissonPlatform.Host.Tests.Checkpoints;

public sealed class CheckpointTests : IDisposable
{
    private const string Decay = "stock A = 100\nflow f: A -> @ A\ntime 0 to 1 step 0.1";
    private static readonly PluginLease Lease = BuiltIn();
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_file_of_a_newer_version_is_refused_by_name_and_left_as_it_is()
    {
        Run(Decay, 10);
        var bytes = File.ReadAllBytes(scratch["run"]);
        bytes["poisson".Length + 2] = Envelope.FormatVersion + 1;
        File.WriteAllBytes(scratch["run"], bytes);

        Assert.Contains($"format version {Envelope.FormatVersion + 1}",
            Assert.Throws<ModelException>(() => Run(Decay, 10)).Message, StringComparison.Ordinal);
        Assert.Equal(bytes, File.ReadAllBytes(scratch["run"]));
    }

    [Fact]
    public void A_checkpoint_fits_other_built_in_plugins_but_not_other_settings_or_a_users_plugins()
    {
        var (order, simulation) = Plan(Decay, 10);
        var (saved, settings) = (new ResumableRun(order, simulation).Save(), simulation.Settings);
        var older = saved.Origin.Plugins.Select(plugin => plugin with { Hash = "older" }).ToImmutableArray();
        string? With(ImmutableArray<PluginHash> plugins) =>
            (saved with { Origin = saved.Origin with { Plugins = plugins } }).Mismatch(order, settings);

        Assert.Equal((null, "other plugins", "other plugins"),
            (With(older), With(older.Add(new("mine", "1"))), With(older.Add(older[0]))));
        Assert.Equal("another value of dt (0.1)", saved.Mismatch(order, settings with { Dt = 0.2 }));
        Assert.Equal("another value of set (none)", saved.Mismatch(order, settings with { Set = settings.Set.Add("A", 5) }));
    }

    [Fact]
    public void Every_cut_and_every_flipped_bit_is_noticed()
    {
        var (order, simulation) = Plan(Decay, 3);
        var sample = Envelope.Seal(new ResumableRun(order, simulation).Save());
        for (var i = 0; i < sample.Length; i++)
        {
            var flipped = sample.ToArray();
            flipped[i] ^= (byte)(1 << (i % 8));
            Assert.All([flipped, sample[..i]],
                bytes => Assert.Throws<InvalidDataException>(() => Envelope.Open<RunCheckpoint>(bytes)));
        }
    }

    [Fact]
    public void Ranges_count_once_in_any_order_and_the_gaps_are_handed_out()
    {
        var (order, simulation) = Plan(Decay, 100);
        var ranges = new ResumableRun(order, simulation).Ranges;
        bool Add(long first, long end) => ranges.Add(new(first, end), simulation.RunRange(first, end - first));

        Assert.Equal([true, true, false, false], [Add(50, 60), Add(10, 20), Add(50, 60), Add(15, 25)]);
        Assert.Equal(new ReplicationRange(30, 50), ranges.Next(99, new(0, 10), new(20, 30)));
        while (ranges.Next(7) is { } next) Add(next.First, next.End);
        Assert.Equal([new(0, 100)], ranges.Done);
        Assert.Equal(simulation.Run()["A"].Ci95, simulation.Finish(ranges.Tally)["A"].Ci95);
    }

    [Fact]
    public void A_finished_file_takes_more_replications_and_a_damaged_one_is_set_aside_for_the_one_before()
    {
        Run(Decay, 100);
        Run(Decay, 200);
        File.WriteAllText(scratch["run"], "Not a checkpoint.");

        Assert.Equal(Plan(Decay, 300).Simulation.Run()["A"].Sd, Run(Decay, 300)["A"].Sd);
        Assert.Equal("Not a checkpoint.", File.ReadAllText(scratch["run.unused"]));
        Assert.Contains("more replications", Assert.Throws<ModelException>(() => Run(Decay, 5)).Message,
            StringComparison.Ordinal);
        Assert.Contains("another model", Assert.Throws<ModelException>(() => Run(Decay + "\nparam p = 1", 300)).Message,
            StringComparison.Ordinal);
    }

    [Fact]
    public void With_checkpoints_the_error_is_that_of_the_lowest_replication_as_in_an_unbroken_run()
    {
        const string Failing = "param p = uniform(-1, 50)\nstock A = 0\nflow f: -> A @ p\nat 1: set A = 0\ntime 0 to 9 step 1";

        Assert.Equal(
            Assert.Throws<SimulationException>(() => Plan(Failing, 2000).Simulation.Run()).Message,
            Assert.Throws<SimulationException>(() => Run(Failing, 2000)).Message);
    }

    [Fact]
    public void A_run_that_is_stopped_often_and_resumed_on_other_threads_gives_the_digits_of_an_unbroken_one()
    {
        const string Long = "stock A = 100\nflow in: -> A @ 5 by ssa\nflow out: A -> @ 0.05 * A\ntime 0 to 40 step 0.1";
        const int Count = 20_000;
        var context = new StoppingContext();
        RunResult Open(int threads, int milliseconds)
        {
            var settings = new RunSettings { Seed = 1, Replications = Count, Threads = threads };
            var simulation = Simulation.Prepare(Read(Long), settings, Lease.Plugins);
            var runner = new LocalRunner { MillisecondsBetweenPauses = milliseconds };
            return new RunDriver(new(Read(Long), Lease), simulation, runner).Run(context);
        }

        Assert.All([3, 1, 4, 2], threads => Assert.Throws<OperationCanceledException>(() => Open(threads, 0)));
        Assert.NotEmpty(Envelope.Open<RunCheckpoint>(context.Saved!).Paused);
        context.Stops = false;
        var (resumed, unbroken) = (Open(2, 20), Plan(Long, Count).Simulation.Run());
        Assert.Equal((Count, unbroken["A"].Ci95), (resumed.Replications, resumed["A"].Ci95));
    }

    [Theory]
    [InlineData(64, 2, 10_000_000)]
    [InlineData(64, 8, 10_000)]
    [InlineData(256, 3, 1000)]
    [InlineData(64, 4, 3)]
    [InlineData(1, 4, 1000)]
    public void Ranges_are_few_and_fill_the_lanes_several_times_and_every_thread_gets_one(int lanes, int threads, long count)
    {
        var (sizes, ranges) = (new RangeSizes(lanes, threads, count), new List<long>());
        while (count - ranges.Sum() is > 0 and var left)
            ranges.Add(Math.Min(left, sizes.Next(finished: ranges.SkipLast(threads - 1).Sum(), left)));

        Assert.InRange(ranges.Count, Math.Min(threads, count), 5 * threads * Math.Log2(count));
        Assert.All(ranges.SkipLast(1), size => Assert.True(size >= Math.Min(lanes > 1 ? 4 * lanes : 1, count / threads)));
    }

    [Fact]
    public void A_models_hash_follows_what_it_says_and_not_how_it_is_laid_out()
    {
        static string Hash(string text) => ModelHash.Of(Read(text));
        string[] others =
        [
            Decay, Decay.Replace("100", "101", StringComparison.Ordinal),
                Decay.Replace("@ A", "@ A by ssa", StringComparison.Ordinal),
            Decay.Replace("stock", "level", StringComparison.Ordinal),
                Decay.Replace("A -> @", "-> A @", StringComparison.Ordinal),
            Decay + "\nat 1: set A = poisson(1)", Decay + "\nat 1: set A = poisson(2)", Decay + "\nat 1: set A = fixed(2)",
            Decay + "\ntable d = (0, 1), (1, 2)", Decay + "\ntable d = (0, 1), (1, 3)",
        ];

        Assert.Equal(Hash(Decay), Hash("# Decay.\n\n" + Decay.Replace(" = ", "=", StringComparison.Ordinal)));
        Assert.Distinct(others.Select(Hash));
    }

    private static PluginLease BuiltIn()
    {
        var catalog = new PluginCatalog(new([CatalogOptions.BuiltIn]));
        catalog.Refresh();
        return catalog.Lease();
    }

    private static Model Read(string text) => ModelSource.Read(new("a.pos", System.Text.Encoding.UTF8.GetBytes(text)), Lease);

    private static (RunOrder Order, Simulation Simulation) Plan(string text, long replications) =>
        (new(Read(text), Lease), Simulation.Prepare(
            Read(text), new() { Seed = 1, Replications = replications, Threads = 3 }, Lease.Plugins));

    private RunResult Run(string text, long replications)
    {
        var (order, simulation) = Plan(text, replications);
        using var context = new CommandContext(new CheckpointFile(scratch["run"]), CancellationToken.None);
        return new RunDriver(order, simulation, new LocalRunner()).Run(context);
    }

    private sealed class StoppingContext : IJobContext
    {
        public bool Stops { get; set; } = true;

        public byte[]? Saved { get; private set; }

        public CancellationToken Cancellation => default;

        public TimeSpan Spent => default;

        public bool SavesCheckpoints => true;

        public void Report(double value) => Assert.InRange(value, 0, 1);

        public T? Resume<TState, T>(Func<TState, T> restore) where T : class =>
            Saved is null ? null : restore(Envelope.Open<TState>(Saved));

        public void Reach<TState>(Func<TState> state, bool isWhole = true)
        {
            if (!Stops) return;
            Saved = Envelope.Seal(state());
            throw new OperationCanceledException();
        }
    }
}
