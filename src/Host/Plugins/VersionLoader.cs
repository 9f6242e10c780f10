using System.Runtime.ExceptionServices;

namespace PoissonPlatform.Host.Plugins;

/// <summary>Turns a bundle into a loaded version or a refusal, and remembers each version until it has been collected.</summary>
internal sealed class VersionLoader(CatalogOptions options)
{
    private readonly PluginStore? store = options.Store is null ? null : new(options.Store);
    private readonly List<PluginVersion> versions = [];

    /// <summary>How many versions have been unloaded and are still in memory.</summary>
    public int Lingering
    {
        get
        {
            versions.RemoveAll(version => version.IsCollected);
            return versions.Count(version => !version.IsHeld);
        }
    }

    /// <summary>The version that the slot's files make now, held once, or null if they are no plugin at all.</summary>
    public PluginVersion? Load(Slot slot, Func<PluginLease> lease)
    {
        var bundle = slot.Bundle;
        if (bundle.Kind == BundleKind.File) return LoadModel(slot, lease);
        var mains = BundleAssemblies.Mains(bundle);
        if (mains.Count == 0) return null;
        if (!options.Thorough && bundle.IsOurs && mains is [var main]) return Defer(slot, main);
        BundleAssemblies.Inspect(bundle, slot.Sought = [bundle.Location]);
        if (bundle.Kind == BundleKind.Assembly && !AssemblyImage.UsesContracts(bundle.Location)) return null;
        return store is null ? LoadCode(bundle, new(() => PluginStore.Hash(bundle, slot.Files))) : Stored(slot, LoadStoredCode);
    }

    /// <summary>A stored version, held once. It is shared if it is still loaded.</summary>
    public PluginVersion Reopen(Pin pin)
    {
        if (Share(pin) is { } loaded) return loaded;
        if (store?.IsWhole(pin.Hash) != true)
            throw new RefusalException($"Version {pin.Hash} of the plugin '{pin.Name}' is missing from the store, or damaged.");
        var bundle = store.Find(pin);
        return bundle.Kind == BundleKind.File ? Remember(new(bundle, new(pin.Hash), null)) : LoadStoredCode(bundle, pin.Hash);
    }

    public void Prune(IEnumerable<string> wanted) =>
        store?.KeepOnly(versions.Where(version => version.IsHeld).Select(version => version.Hash).Concat(wanted).ToHashSet());

    private PluginVersion? Share(Pin pin) => versions.Find(version => version.Hash == pin.Hash && version.TryHold());

    private PluginVersion Stored(Slot slot, Func<Bundle, string, PluginVersion> load)
    {
        var (pin, isNew) = store!.Keep(slot.Bundle, [.. slot.Files]);
        try
        {
            return Share(pin) ?? load(store.Find(pin), pin.Hash);
        }
        catch (RefusalException) when (isNew)
        {
            store.Remove(pin.Hash);
            throw;
        }
    }

    private PluginVersion? LoadModel(Slot slot, Func<PluginLease> lease)
    {
        using var plugins = lease();
        var bundle = slot.Bundle;
        if (!ModelSource.Claimants(bundle.Name, plugins).Any()) return null;
        var hash = new Lazy<string>(() => PluginStore.Hash(bundle, slot.Files));
        if (!options.Thorough) return Remember(new(bundle, hash, null));

        var description = Describe(bundle, slot.Sought = []);
        if (store is null) return Remember(new(bundle, hash, null) { Description = description });
        if (slot.Sought.FirstOrDefault(path => bundle.StoredName(path)
            .StartsWith("../", StringComparison.Ordinal)) is { } outside)
            throw new RefusalException($"It reads {outside}, which lies outside the plugins folder.");
        return Stored(slot, (copy, stored) => Remember(new(copy, new(stored), null) { Description = Describe(copy, []) }));

        string Describe(Bundle file, HashSet<string> sought) => Apart(() => RefusalException.Guard("Reading it", () =>
        {
            try
            {
                var model = ModelSource.ReadFile(file.Location, plugins, file.Name, sought);
                options.CheckModel?.Invoke(model, plugins.Plugins);
                return model.Description;
            }
            catch (ModelException mistake)
            {
                throw new RefusalException(mistake.Message);
            }
        }));
    }

    // Anyone else's plugin is loaded at once, so that its refusal is a warning before the run.
    private PluginVersion Defer(Slot slot, string main)
    {
        var (bundle, context) = (slot.Bundle, new PluginContext());
        context.Defer(main);
        return Remember(new(bundle, new(() => PluginStore.Hash(bundle, slot.Files)), context));
    }

    private PluginVersion LoadStoredCode(Bundle copy, string hash)
    {
        // The original was inspected too, but may have been changing while it was copied.
        BundleAssemblies.Inspect(copy, new HashSet<string>());
        return LoadCode(copy, new(hash));
    }

    private PluginVersion LoadCode(Bundle bundle, Lazy<string> hash)
    {
        var context = new PluginContext();
        var version = Remember(new(bundle, hash, context));
        try
        {
            return Apart(() =>
            {
                context.Load(BundleAssemblies.Mains(bundle), collectible: store is not null);
                if (options.Thorough) Exercise(context.Plugins);
                return version;
            });
        }
        catch
        {
            version.Release();
            throw;
        }
    }

    private static void Exercise(IReadOnlyList<IPlugin> plugins)
    {
        if (plugins.Count == 0)
            throw new RefusalException(
                "It has no public class that implements a plugin interface and has a constructor that takes nothing.");
        var offers = RefusalException.Guard("Describing its plugins", () => plugins.SelectMany(Offer.Of).ToList());
        if (offers.GroupBy(offer => (offer.Kind, offer.Name)).FirstOrDefault(same => same.Count() > 1) is { } twice)
            throw new RefusalException($"It offers the {twice.Key.Kind} '{twice.Key.Name}' twice.");
        foreach (var model in plugins.OfType<IModelPlugin>())
            _ = RefusalException.Guard($"Building the model '{model.Name}'", model.Build)
                ?? throw new RefusalException($"The model '{model.Name}' is null.");
        foreach (var importer in plugins.OfType<IImporter>())
            RefusalException.Guard($"Listing the file endings of '{importer.Name}'", () => importer.Extensions.Length);
        foreach (var exporter in plugins.OfType<IExporter>())
            RefusalException.Guard($"Listing the formats of '{exporter.Name}'",
                () => exporter.Extensions.Length + exporter.Contents.Length);
    }

    private PluginVersion Remember(PluginVersion version)
    {
        versions.Add(version);
        return version;
    }

    // In a long-lived host a plugin's first code gets a thread of its own. Whatever it leaves in an AsyncLocal or a thread's
    // statics then ends with that thread, and if it never returns, the other plugins can still be swapped.
    private T Apart<T>(Func<T> work)
    {
        if (store is null) return work();
        var outcome = (Value: default(T), Fault: default(ExceptionDispatchInfo));
        var thread = new Thread(() =>
        {
            try
            {
                outcome.Value = work();
            }
            catch (Exception fault)
            {
                outcome.Fault = ExceptionDispatchInfo.Capture(fault);
            }
        }, ModelSource.StackBytes)
        { IsBackground = true };
        thread.UnsafeStart();
        if (!thread.Join(options.Patience))
            throw new RefusalException($"It did not load within {options.Patience.TotalSeconds} seconds.");
        outcome.Fault?.Throw();
        return outcome.Value!;
    }
}
