using System.Collections.Concurrent;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;
using PoissonPlatform.Host.Plugins;
using PoissonPlatform.Host.Runs;
using PoissonPlatform.Kernel;

namespace PoissonPlatform.Host.Tests.Plugins;

// It counts the process's load contexts, so no other test may be making them.
[CollectionDefinition(nameof(HotSwapTests), DisableParallelization = true)]
[Collection(nameof(HotSwapTests))]
public sealed class HotSwapTests : IDisposable
{
    private const int Swaps = 200;

    private readonly Scratch scratch = new();
    private readonly PluginCatalog catalog;
    private readonly ConcurrentDictionary<int, WeakReference> contexts = [];

    public HotSwapTests() => catalog = new(new([CatalogOptions.BuiltIn, scratch["plugins"]]) { Store = scratch["store"] });

    public void Dispose()
    {
        catalog.Dispose();
        scratch.Dispose();
    }

    [Fact]
    public async Task Two_hundred_swaps_under_load_fail_no_run_and_every_old_context_is_collected()
    {
        Serve(1);
        using var done = new CancellationTokenSource();
        var runners = Enumerable.Range(0, 2).Select(_ => Task.Factory.StartNew(
            () =>
            {
                while (!done.IsCancellationRequested) RunWithEveryKind();
            },
            TaskCreationOptions.LongRunning)).ToArray();
        for (var version = 2; version <= Swaps + 1 && !runners.Any(runner => runner.IsCompleted); version++)
        {
            Serve(version);
            SpinWait.SpinUntil(() => contexts.ContainsKey(version) || runners.Any(runner => runner.IsCompleted));
        }

        await done.CancelAsync();
        await Task.WhenAll(runners);
        Collect();

        Assert.Equal(Swaps + 1, contexts.Count);
        Assert.Equal([Swaps + 1], contexts.Where(context => context.Value.IsAlive).Select(context => context.Key));
        Assert.Equal(0, catalog.Lingering);
    }

    [Fact]
    public void An_old_context_stays_until_its_last_lease_ends_even_if_the_lease_is_kept()
    {
        Serve(1);
        RunWithEveryKind();
        var lease = catalog.Lease();
        Serve(2);
        Serve(3, "make");
        Collect();
        Assert.True(contexts[1].IsAlive);

        lease.Dispose();
        Collect();
        Assert.Equal((false, 0), (contexts[1].IsAlive, catalog.Lingering));
        Assert.Throws<ObjectDisposedException>(() => lease.Plugins);
    }

    private void Serve(int version, string fault = "none")
    {
        Swappable.Install(scratch["plugins/Swappable"], version, fault);
        Assert.Contains(catalog.Refresh(), change => change.Name == "Swappable");
    }

    private void Collect()
    {
        for (var i = 0; i < 50 && (i < 3 || catalog.Lingering > 0); i++)
        {
            GC.Collect();
            GC.WaitForPendingFinalizers();
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void RunWithEveryKind()
    {
        using var lease = catalog.Lease();
        var version = Swappable.VersionIn(lease);
        var settings = new RunSettings { Replications = 4, Sampler = "swap", Generator = "swap", Threads = 1 };
        var simulation = Simulation.Prepare(ModelSource.Named("swap", lease), settings, lease.Plugins);
        var result = simulation.Run();
        var exported = new MemoryStream();
        Exports.Write(lease.Plugins.Require<IExporter>("swap", "exporter"), new(ExportContent.Summary, simulation.Shape), result,
            exported);
        var delay = lease.Plugins.Require<IDelayRealisation>("swap", "delay");
        double[] seen =
        [
            result["model"].Mean, result["distribution"].Mean, result["sampler"].Mean, exported.ToArray()[0],
            ((Compartments)delay.Realise(new((Law)delay, []))).Count,
            int.Parse(ModelSource.Read(new("a.swap", default), lease).Name, CultureInfo.InvariantCulture),
        ];

        Assert.All(seen, one => Assert.Equal(version, one));
        contexts.TryAdd(version, new(AssemblyLoadContext.GetLoadContext(delay.GetType().Assembly), trackResurrection: true));
    }
}
