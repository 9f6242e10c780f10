using System.Runtime.Loader;
using McMaster.NETCore.Plugins.Loader;

namespace PoissonPlatform.Host.Plugins;

/// <summary>
/// A bundle's assemblies in a load context of their own. They share the contracts with the host, and nothing else of ours.
/// </summary>
internal sealed class PluginContext : IDisposable
{
    private List<IPlugin> plugins = [];
    private AssemblyLoadContext? context;
    private HashSet<string>? namedTypes;
    private Lazy<List<IPlugin>>? deferred;

    public IReadOnlyList<IPlugin> Plugins => deferred?.Value ?? plugins;

    /// <summary>The load context, which is alive until the collector has taken all of its code and objects.</summary>
    public WeakReference Remains { get; } = new(null, trackResurrection: true);

    /// <summary>Loads the assemblies and creates their plugins. After a refusal the context must still be disposed.</summary>
    public void Load(IReadOnlyList<string> mains, bool collectible)
    {
        // The library's PluginLoader would also parse the host's runtime configuration, a sixth of a short run's time.
        var builder = new AssemblyLoadContextBuilder().SetMainAssemblyPath(mains[0]).IsLazyLoaded(true)
            .PreferDefaultLoadContextAssembly(AssemblyImage.Contracts);
        context = RefusalException.Guard("Reading its manifest", (collectible ? builder.EnableUnloading() : builder).Build);
        Remains.Target = context;
        foreach (var main in mains)
        {
            var types = RefusalException.Guard($"Loading {Path.GetFileName(main)}",
                () => context.LoadFromAssemblyPath(main).GetExportedTypes());
            foreach (var type in types)
            {
                if (type is { IsClass: true, IsAbstract: false, ContainsGenericParameters: false }
                    && type.IsAssignableTo(typeof(IPlugin)) && type.GetConstructor(Type.EmptyTypes) is not null)
                    Create(type);
            }
        }
    }

    /// <summary>Loads an assembly for good, but not until its plugins are asked for.</summary>
    public void Defer(string main)
    {
        namedTypes = AssemblyImage.Interfaces(main);
        deferred = new(() =>
        {
            try
            {
                Load([main], collectible: false);
                return plugins;
            }
            catch (RefusalException refusal)
            {
                throw new IOException($"The built-in plugin {main} cannot be loaded. {refusal.Message}");
            }
        });
    }

    /// <summary>An assembly that never names an interface has no plugin of that kind.</summary>
    public bool MayOffer(Type kind) => namedTypes?.Contains(kind.Name) != false || kind == typeof(IPlugin);

    /// <summary>Lets each plugin stop its timers and leave static events, then unloads. Nothing of the plugins is kept.</summary>
    public void Dispose()
    {
        foreach (var plugin in plugins)
        {
            try
            {
                (plugin as IDisposable)?.Dispose();
            }
            catch (Exception)
            {
                // No run needs it any more, and its fault must not fail the run that happened to end last.
            }
        }

        if (context is { IsCollectible: true }) context.Unload();
        (plugins, context, deferred) = ([], null, null);
    }

    private void Create(Type type)
    {
        var plugin = RefusalException.Guard($"The constructor of {type.Name}", () => (IPlugin)Activator.CreateInstance(type)!);
        plugins.Add(plugin);
        var contract = RefusalException.Guard($"{type.Name}.Contract", () => plugin.Contract);
        if (contract > IPlugin.CurrentContract)
            throw new RefusalException(
                $"{type.Name} needs a newer contract, version {contract}; this host has {IPlugin.CurrentContract}.");
        if (string.IsNullOrWhiteSpace(RefusalException.Guard($"{type.Name}.Name", () => plugin.Name)))
            throw new RefusalException($"{type.Name} has no name.");
    }
}
