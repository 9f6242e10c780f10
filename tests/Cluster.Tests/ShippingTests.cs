using PoissonPlatform.Cluster.Tests.Rig;
using PoissonPlatform.Host.Checkpoints;
using PoissonPlatform.Host.Clustering.Shipping;
using PoissonPlatform.Host.Plugins;
using PoissonPlatform.Host.Runs;

namespace PoissonPlatform.Cluster.Tests;

[Collection(nameof(Cluster))]
public sealed class ShippingTests
{
    [Fact]
    public void Every_model_arrives_the_same_as_it_was_read_and_after_a_study_has_rewritten_it()
    {
        var names = BuiltIn.Plugins.All<IModelPlugin>().Select(model => model.Name)
            .Concat(Directory.GetFiles(Checkout.File("examples"), "*.pos"));
        Assert.All(names, name =>
        {
            var read = ModelSource.Resolve(name, BuiltIn.Lease);
            foreach (var model in new[] { read, read with { Outputs = read.Outputs.Add(new("ended", new Now())) } })
            {
                var recipe = Envelope.Open<Recipe>(Envelope.Seal(Recipe.Of(model, [])!));
                Assert.Equal(ReferenceEquals(model, read), recipe.Description is null);
                var arrived = recipe.Follow(BuiltIn.Lease);
                Assert.Equal(ModelHash.Of(model), ModelHash.Of(arrived));
                Assert.Equal(model.Declarations.Select(part => part.Place), arrived.Declarations.Select(part => part.Place));
            }
        });
    }

    [Fact]
    public void A_model_with_code_from_no_plugin_cannot_travel() =>
        Assert.Null(Recipe.Of(new Model("own") { Outputs = [new("one", new Opaque("one", _ => 1))] }, []));

    [Fact]
    public void A_worker_refuses_a_model_that_comes_out_differently()
    {
        var recipe = Recipe.Of(ModelSource.Named("sir", BuiltIn.Lease), [])! with { Source = new("throttled", null) };
        Assert.Contains("came out differently", Assert.Throws<ModelException>(() => recipe.Follow(BuiltIn.Lease)).Message,
            StringComparison.Ordinal);
    }

    [Fact]
    public void A_worker_loads_a_plugin_only_if_its_files_have_the_pinned_hash()
    {
        var version = BuiltIn.Lease.Versions.Single(one => one.Bundle.Name == "Throttled");
        var files = PluginFiles.Of(version.Bundle);
        using var cache = new PluginCache();

        var changed = files with { Files = new(files.Files) { ["Throttled/more.txt"] = [1] } };
        Assert.Contains("have changed", Assert.Throws<IOException>(() => cache.Keep(changed, version.Hash)).Message,
            StringComparison.Ordinal);
        Assert.Throws<IOException>(() => cache.Lease([new("Throttled", version.Hash)]));

        cache.Keep(files, version.Hash);
        using var lease = cache.Lease([new("Throttled", version.Hash)]);
        Assert.Equal("throttled", Assert.Single(lease.Plugins.All<IModelPlugin>()).Name);
    }
}
