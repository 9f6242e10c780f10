namespace PoissonPlatform.Host.Plugins;

/// <summary>One loaded version of a bundle. The catalog and each lease hold it, and it unloads when the last lets go.</summary>
/// <param name="bundle">Where its files are.</param>
/// <param name="hash">Its content hash, which a one-shot verb works out only if it is asked for.</param>
/// <param name="context">Its code, or null for a model file.</param>
internal sealed class PluginVersion(Bundle bundle, Lazy<string> hash, PluginContext? context)
{
    private int holders = 1;

    public Bundle Bundle { get; } = bundle;

    public string Hash => hash.Value;

    /// <summary>What a model file says of itself, once it has been read.</summary>
    public string? Description { get; init; }

    public IReadOnlyList<IPlugin> Code => context?.Plugins ?? [];

    public bool IsHeld => Volatile.Read(ref holders) > 0;

    public bool IsCollected => !IsHeld && context?.Remains.IsAlive != true;

    /// <summary>Its plugins, unless it is known to have none of this kind. They are then left unloaded.</summary>
    public IReadOnlyList<IPlugin> CodeFor(Type kind) => context?.MayOffer(kind) == true ? context.Plugins : [];

    /// <summary>Adds a holder, unless it has already been unloaded.</summary>
    public bool TryHold()
    {
        for (var seen = Volatile.Read(ref holders); seen > 0; seen = Volatile.Read(ref holders))
        {
            if (Interlocked.CompareExchange(ref holders, seen + 1, seen) == seen) return true;
        }

        return false;
    }

    public void Release()
    {
        if (Interlocked.Decrement(ref holders) == 0) context?.Dispose();
    }
}
