using Microsoft.Extensions.Logging.Abstractions;
using PoissonPlatform.Host.Plugins;
using PoissonPlatform.Host.Runs;

namespace PoissonPlatform.Host.Tests.Plugins;

public sealed class PluginCatalogTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly CatalogOptions options;
    private readonly string folder;
    private PluginCatalog catalog;

    public PluginCatalogTests()
    {
        folder = scratch["plugins/Swappable"];
        options = new([scratch["plugins"]]) { Store = scratch["store"] };
        catalog = new(options);
    }

    public void Dispose()
    {
        catalog.Dispose();
        scratch.Dispose();
    }

    [Fact]
    public void A_lease_keeps_its_version_though_the_files_are_replaced_before_its_dependency_is_first_used()
    {
        Serve(1);
        using var first = catalog.Lease();
        Serve(2);

        Assert.Equal((1, 2), (Swappable.VersionIn(first), Swappable.VersionIn(catalog)));
        Assert.NotEqual(first.Pins.Single().Hash, catalog.Status().Single().Hash);
    }

    [Theory]
    [InlineData("truncated", "Swappable.dll is truncated")]
    [InlineData("empty", "Swappable.dll is truncated")]
    [InlineData("text", "Swappable.dll is not a .NET assembly")]
    [InlineData("truncated dependency", "System.CommandLine.dll is truncated")]
    [InlineData("newer assembly", "newer contract, version 2.0.0.0")]
    [InlineData("next", "newer contract, version 2")]
    [InlineData("ctor", "The constructor of EveryKind threw InvalidOperationException: The constructor gave up.")]
    [InlineData("make", "Building the model 'swap' threw InvalidOperationException: The model gave up.")]
    public void A_bad_version_is_refused_with_its_reason_while_the_last_good_one_serves(string fault, string reason)
    {
        Serve(1);
        Swappable.Install(folder, 2, fault is "next" or "ctor" or "make" ? fault : "none");
        var file = Path.Combine(folder, fault == "truncated dependency" ? Swappable.Dependency : Swappable.Main);
        if (fault.StartsWith("truncated", StringComparison.Ordinal)) File.WriteAllBytes(file, File.ReadAllBytes(file)[..^100]);
        if (fault is "empty" or "text") File.WriteAllText(file, fault == "text" ? "not code" : "");
        if (fault == "newer assembly") Swappable.RaiseContractsVersion(folder);

        Assert.Equal(PluginOutcome.Refused, catalog.Refresh().Single().Outcome);
        Assert.Contains(reason, catalog.Status().Single().Refused, StringComparison.Ordinal);
        Assert.Equal(1, Swappable.VersionIn(catalog));
        Assert.Single(Directory.GetDirectories(options.Store!));
        Assert.Empty(catalog.Refresh());

        Serve(3);
        Assert.Equal((3, null), (Swappable.VersionIn(catalog), catalog.Status().Single().Refused));
    }

    [Fact]
    public void A_constructor_that_hangs_is_given_up_on()
    {
        catalog = new(options with { Patience = TimeSpan.FromMilliseconds(50) });
        Swappable.Install(folder, 1, "slow");
        Assert.Contains("did not load within", catalog.Refresh().Single().Detail, StringComparison.Ordinal);
    }

    [Fact]
    public void A_folder_whose_dependency_has_not_arrived_is_refused()
    {
        Swappable.Install(folder, 1);
        File.Delete(Path.Combine(folder, Swappable.Dependency));
        scratch.Write("plugins/Swappable/Swappable.deps.json", Swappable.Manifest);
        Assert.Contains("needs System.CommandLine.dll, which is missing", catalog.Refresh().Single().Detail,
            StringComparison.Ordinal);
    }

    [Fact]
    public void A_lone_assembly_follows_the_dependency_beside_it()
    {
        foreach (var version in new[] { 1, 2 })
        {
            Swappable.Install(scratch["plugins"], version);
            Assert.Equal(Swappable.Main, catalog.Refresh().Single().Name);
            Assert.Equal(version, Swappable.VersionIn(catalog));
        }
    }

    [Fact]
    public void Two_plugins_have_their_own_versions_of_one_dependency_and_the_later_name_wins()
    {
        Swappable.Install(scratch["plugins/a"], 1);
        Swappable.Install(scratch["plugins/b"], 2);
        catalog.Refresh();
        using var lease = catalog.Lease();

        Assert.Equal([1ul, 2ul], lease.Versions.Select(version => ((IGenerator)version.Code.Single()).Start(0, 0, 0).A));
        Assert.Equal(2, Swappable.VersionIn(lease));
        Assert.Equal([true, false], catalog.Status().Select(bundle => bundle.Plugins.All(offer => offer.Replaced)));
        Assert.Equal(
            ["delay", "distribution", "exporter", "generator", "importer", "model", "sampler"],
            catalog.Status()[0].Plugins.Select(offer => offer.Kind).Order(StringComparer.Ordinal));
    }

    [Fact]
    public void Files_that_are_still_changing_or_briefly_gone_change_nothing()
    {
        Serve(1);
        Directory.Delete(folder, recursive: true);
        Assert.Empty(catalog.Refresh(settle: true));
        Swappable.Install(folder, 2);
        Assert.Empty(catalog.Refresh(settle: true));
        Assert.Equal(1, Swappable.VersionIn(catalog));
        Assert.Equal(PluginOutcome.Loaded, catalog.Refresh(settle: true).Single().Outcome);
    }

    [Fact]
    public void A_removed_plugin_serves_only_the_leases_that_have_it()
    {
        Serve(1);
        using var before = catalog.Lease();
        Directory.Delete(folder, recursive: true);

        Assert.Equal(PluginOutcome.Removed, catalog.Refresh().Single().Outcome);
        Assert.Empty(catalog.Status());
        Assert.Equal(1, Swappable.VersionIn(before));
    }

    [Fact]
    public void After_a_restart_a_version_is_reopened_by_its_hash_until_it_is_pruned()
    {
        var pins = Pins(1);
        var forgotten = Pins(2);
        catalog.Dispose();
        catalog = new(options);
        Serve(3);
        catalog.Prune(pins);

        using var resumed = catalog.Reopen(pins);
        Assert.Equal((1, 3), (Swappable.VersionIn(resumed), Swappable.VersionIn(catalog)));
        Assert.Contains("missing from the store", Assert.Throws<RefusalException>(() => catalog.Reopen(forgotten)).Message,
            StringComparison.Ordinal);
    }

    [Fact]
    public void A_stored_version_that_was_altered_is_not_reopened()
    {
        var pins = Pins(1);
        Serve(2);
        File.AppendAllText(Path.Combine(options.Store!, pins[0].Hash, "Swappable", Swappable.Main), "x");
        Assert.Throws<RefusalException>(() => catalog.Reopen(pins));
    }

    // Stored jobs name versions by this hash. The value is from sha256sum over "m.pos", a zero byte and the content's digest.
    [Fact]
    public void The_hash_of_a_version_never_changes() => Assert.Equal(
        "2fa372836192c648d77eca6d3d5925e829fba1ec0ab6ada9413496f186ede16b",
        PluginStore.Hash(Bundle.At(scratch.Write("m.pos", "stock X = 1\n")), [scratch["m.pos"]]));

    [Fact]
    public void A_model_file_is_pinned_with_its_data_and_a_mistake_in_it_is_refused()
    {
        catalog =
            new(options with { Folders = [CatalogOptions.BuiltIn, scratch["plugins"]], CheckModel = ModelCheck.WithDefaults });
        const string Text = "table demand = \"data/demand.csv\"\nlevel x = 0\nflow f: -> x @ demand(t)\n";
        scratch.Write("plugins/shop.pos", Text);
        scratch.Write("plugins/data/demand.csv", "t,d\n0,1\n5,3\n");
        catalog.Refresh();
        using var first = catalog.Lease();
        scratch.Write("plugins/data/demand.csv", "t,d\n0,1\n5,70\n");
        catalog.Refresh();
        scratch.Write("plugins/shop.pos", Text.Replace("@ demand", "@ demnad", StringComparison.Ordinal));

        Assert.StartsWith("shop.pos:3:", catalog.Refresh().Single().Detail, StringComparison.Ordinal);
        using var second = catalog.Lease();
        Assert.Equal([3.0, 70], new[] { first, second }.Select(lease => ModelSource.Named("shop", lease).Tables[0].Values[1]));
    }

    [Fact]
    public void A_model_file_waits_for_its_importer()
    {
        scratch.Write("plugins/early.swap", "");
        Assert.Empty(catalog.Refresh());
        Serve(7);
        using var lease = catalog.Lease();
        Assert.Equal("7", ModelSource.Named("early", lease).Name);
    }

    [Fact]
    public async Task The_watcher_serves_a_folder_that_is_renamed_into_place()
    {
        Directory.CreateDirectory(scratch["plugins"]);
        using var watcher = new PluginWatcher(catalog, NullLogger<PluginWatcher>.Instance);
        var changed = new TaskCompletionSource<PluginChange>(TaskCreationOptions.RunContinuationsAsynchronously);
        watcher.Changed += changed.SetResult;
        await watcher.StartAsync(CancellationToken.None);
        Swappable.Install(scratch["arriving"], 5);
        Directory.Move(scratch["arriving"], folder);

        Assert.Equal(PluginOutcome.Loaded, (await changed.Task.WaitAsync(TimeSpan.FromMinutes(1))).Outcome);
        Assert.Equal(5, Swappable.VersionIn(catalog));
        await watcher.StopAsync(CancellationToken.None);
    }

    private void Serve(int version)
    {
        Swappable.Install(folder, version);
        catalog.Refresh();
    }

    private ImmutableArray<Pin> Pins(int version)
    {
        Serve(version);
        using var lease = catalog.Lease();
        return lease.Pins;
    }
}
