using System.Collections.Concurrent;
using System.Text.Json;
using PoissonPlatform.Host.Plugins;
using PoissonPlatform.Host.Tests.Plugins;

namespace PoissonPlatform.Host.Tests.Serving;

public sealed class SwapTests : IDisposable
{
    private const int Swaps = 200;
    private static readonly object EveryKind = new
    {
        model = "swap",
        replications = 4,
        sampler = "swap",
        generator = "swap",
        threads = 1,
        deterministic = false,
    };
    private readonly Scratch scratch = new();

    private string Folder => scratch["plugins/Swappable"];

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task Two_hundred_swaps_under_load_fail_no_job_and_leave_no_old_version_in_memory()
    {
        Swappable.Install(Folder, 1);
        using var host = InnerHost.In(scratch);
        var (catalog, seen) = (host.Service<PluginCatalog>(), new ConcurrentDictionary<int, bool>());
        var clients = Enumerable.Range(0, 2).Select(async _ =>
        {
            while (!seen.ContainsKey(Swaps + 1)) seen[VersionOf(await host.Run(EveryKind))] = true;
        }).ToList();

        for (var version = 2; version <= Swaps + 1; version++)
        {
            // The watcher would take two looks over each, which is most of two minutes in all.
            Swappable.Install(Folder, version);
            catalog.Refresh();
            seen[Assert.Single([VersionOf(await host.Run(EveryKind))], ran => ran == version)] = true;
        }

        await Task.WhenAll(clients);
        await Client.Until(() =>
        {
            GC.Collect();
            return Task.FromResult(catalog.Lingering == 0);
        });
    }

    [Fact]
    public async Task A_dropped_plugin_is_served_and_a_bad_one_shows_its_reason_while_the_last_good_one_serves()
    {
        using var host = InnerHost.In(scratch);
        Swappable.Install(Folder, 7);
        await Client.Until(async () =>
            (await host.Get("/api/models")).GetRawText().Contains("\"swap\"", StringComparison.Ordinal));
        var main = Path.Combine(Folder, Swappable.Main);
        (Action Spoil, string Reason)[] faults =
        [
            (() => File.WriteAllBytes(main, File.ReadAllBytes(main)[..3000]), "truncated"),
            (() => File.WriteAllText(main, "No assembly."), "not a .NET"),
            (() => Swappable.Install(Folder, 8, "next"), "newer contract"),
            (() => Swappable.Install(Folder, 9, "ctor"), "The constructor gave up"),
        ];

        foreach (var (spoil, reason) in faults)
        {
            spoil();
            await Client.Until(async () => (await host.Get("/api/plugins")).At("refused").EnumerateArray()
                .Any(refusal => refusal.Text("reason").Contains(reason, StringComparison.Ordinal)));
            Assert.Equal(7, VersionOf(await host.Run(EveryKind)));
        }
    }

    [Fact]
    public async Task A_restart_resumes_a_job_with_the_versions_that_it_began_with()
    {
        const string Model = "param drawn = swap()\noutput version = drawn\nstock A = 0\nflow f: -> A @ 1 by ssa\ntime 0 to 2e7";
        string id;
        Swappable.Install(Folder, 3);
        using (var host = InnerHost.In(scratch)) id = await host.Submit(new { source = Model, replications = 1 });
        var stopped = DateTimeOffset.UtcNow;
        Swappable.Install(Folder, 4);

        using var again = InnerHost.In(scratch);
        Assert.Equal(3, (await again.Result(id)).Number("outputs", "version", "mean"));
        Assert.True((await again.Job(id)).At("ended").GetDateTimeOffset() > stopped);
        Assert.Equal(4, VersionOf(await again.Run(EveryKind)));
    }

    private static int VersionOf(JsonElement result) =>
        (int)Assert.Single(result.At("outputs").EnumerateObject().Select(output => output.Value.Number("mean")).Distinct());
}
