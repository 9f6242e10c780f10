namespace PoissonPlatform.Host.Plugins;

/// <summary>The plugins in service. It hands out leases, and a lease never waits for a plugin to load.</summary>
internal sealed class PluginCatalog(CatalogOptions options) : IDisposable
{
    private readonly VersionLoader loader = new(options);
    private readonly List<Slot> slots = [];

    // The first lock covers loading, which may be slow. The second covers only what a lease or a status reads.
    private readonly Lock loading = new();
    private readonly Lock serving = new();

    /// <summary>
    /// How many old versions have been unloaded but not yet collected. One that stays is being kept alive by something.
    /// </summary>
    public int Lingering
    {
        get
        {
            lock (loading) return loader.Lingering;
        }
    }

    /// <summary>Pins the versions in service now.</summary>
    public PluginLease Lease()
    {
        ImmutableArray<PluginVersion> held;
        lock (serving) held = [.. slots.Select(slot => slot.Serving).OfType<PluginVersion>().Where(version => version.TryHold())];
        return new(held);
    }

    /// <summary>The lease that had these pins, even in an earlier process, or a <see cref="RefusalException"/>.</summary>
    public PluginLease Reopen(IEnumerable<Pin> pins)
    {
        List<PluginVersion> held = [];
        try
        {
            lock (loading)
            {
                foreach (var pin in pins) held.Add(loader.Reopen(pin));
            }

            return new([.. held]);
        }
        catch
        {
            held.ForEach(version => version.Release());
            throw;
        }
    }

    /// <summary>Deletes the stored versions that are neither loaded nor <paramref name="wanted"/> by an unfinished job.</summary>
    public void Prune(IEnumerable<Pin> wanted)
    {
        lock (loading) loader.Prune(wanted.Select(pin => pin.Hash));
    }

    /// <summary>Each bundle that serves or was refused, in order.</summary>
    public ImmutableArray<BundleStatus> Status()
    {
        var taken = new HashSet<(string, string)>();
        lock (serving)
        {
            return [.. Enumerable.Reverse(slots).Where(slot => slot.Serving is not null || slot.Refusal is not null)
                .Select(slot => new BundleStatus(slot.Bundle.Name, slot.Bundle.Location, slot.Serving?.Hash,
                    [.. Offers(slot.Serving).Select(offer => offer with { Replaced = !taken.Add((offer.Kind, offer.Name)) })],
                        slot.Refusal))
                .Reverse()];
        }
    }

    /// <summary>Brings the catalog up to date with its folders.</summary>
    /// <param name="settle">Whether to act only on what has stood still since the last look, and so is not in mid-copy.</param>
    public List<PluginChange> Refresh(bool settle = false)
    {
        lock (loading)
        {
            var changes = Survey(settle);
            Update(slot => slot.Bundle.Kind != BundleKind.File);

            // A model file that was refused or passed over may have lacked only an importer or a distribution.
            if (changes.Exists(change => change.Outcome == PluginOutcome.Loaded))
                slots.FindAll(slot => slot.Bundle.Kind == BundleKind.File && (slot.Serving is null || slot.Refusal is not null))
                    .ForEach(slot => slot.Retry());
            Update(slot => slot.Bundle.Kind == BundleKind.File);
            return changes;

            void Update(Predicate<Slot> which)
            {
                foreach (var slot in slots.FindAll(which))
                {
                    if (!slot.Missed && Try(slot, settle) is { } change) changes.Add(change);
                }
            }
        }
    }

    public void Dispose()
    {
        lock (loading) slots.ForEach(slot => Serve(slot, null));
    }

    private static IEnumerable<Offer> Offers(PluginVersion? version) => version?.Bundle.Kind == BundleKind.File
        ? [new Offer("model", Path.GetFileNameWithoutExtension(version.Bundle.Name), version.Description
            ?? "", IPlugin.CurrentContract)]
        : version?.Code.SelectMany(Offer.Of) ?? [];

    // Gives new entries a slot, and takes away those that have gone.
    private List<PluginChange> Survey(bool settle)
    {
        List<Slot> present = [];
        for (var folder = 0; folder < options.Folders.Count; folder++)
        {
            foreach (var bundle in Bundle.In(options.Folders[folder]))
            {
                var slot = slots.Find(known => known.Folder == folder && known.Bundle.Name == bundle.Name) ?? new(bundle, folder);
                (slot.Bundle, slot.Missed) = (bundle, false);
                present.Add(slot);
            }
        }

        List<PluginChange> changes = [];
        foreach (var slot in slots.FindAll(slot => !present.Contains(slot)))
        {
            if (settle && !slot.Missed) present.Add(slot);
            else if (Serve(slot, null)) changes.Add(new(slot.Bundle.Name, PluginOutcome.Removed));
            slot.Missed = true;
        }

        present.Sort((a, b) => a.Folder != b.Folder ? a.Folder - b.Folder : string.CompareOrdinal(a.Bundle.Name, b.Bundle.Name));
        lock (serving)
        {
            slots.Clear();
            slots.AddRange(present);
        }

        return changes;
    }

    private PluginChange? Try(Slot slot, bool settle)
    {
        try
        {
            if (options.Store is not null && !slot.TakeChange(settle)) return null;
            var version = loader.Load(slot, Lease);
            if (version is null && slot.Serving is not null)
                throw new RefusalException("It no longer holds a plugin or a model that can be read.");
            return Serve(slot, version)
                ? new(slot.Bundle.Name, PluginOutcome.Loaded, options.Store is null ? "" : version!.Hash) : null;
        }
        catch (Exception fault)
        {
            // Whatever a damaged file makes the readers throw, it must not stop the host.
            // A full disk or a locked file may pass without any change to the bundle.
            if (fault is IOException or UnauthorizedAccessException) slot.Retry();
            if (slot.Refusal == fault.Message) return null;
            lock (serving) slot.Refusal = fault.Message;
            return new(slot.Bundle.Name, PluginOutcome.Refused, fault.Message);
        }
    }

    // The new version is in service before the old is let go, so no lease ever finds neither.
    private bool Serve(Slot slot, PluginVersion? version)
    {
        var old = slot.Serving;
        lock (serving) (slot.Serving, slot.Refusal) = (version, null);
        old?.Release();
        return old != version;
    }
}
