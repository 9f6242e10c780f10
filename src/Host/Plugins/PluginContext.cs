using System.Reflection;
using System.Runtime.Loader;
using McMaster.NETCore.Plugins;

namespace PoissonPlatform.Host.Plugins;

/// <summary>
/// A bundle's assemblies in a load context of their own. They share the contracts with the host, and nothing else of ours.
/// </summary>
internal sealed class PluginContext : IDisposable
{
    private readonly List<IPlugin> plugins = [];
    private PluginLoader? loader;

    public IReadOnlyList<IPlugin> Plugins => plugins;

    /// <summary>The load context, which is alive until the collector has taken all of its code and objects.</summary>
    public WeakReference Remains { get; } = new(null, trackResurrection: true);

    /// <summary>Loads the assemblies and creates their plugins. After a refusal the context must still be disposed.</summary>
    public void Load(IReadOnlyList<string> mains, bool collectible)
    {
        var config = new PluginConfig(mains[0]) { IsUnloadable = collectible, IsLazyLoaded = true };
        config.SharedAssemblies.Add(AssemblyImage.Contracts);
        loader = RefusalException.Guard("Reading its manifest", () => new PluginLoader(config));
        foreach (var main in mains)
        {
            var types = RefusalException.Guard($"Loading {Path.GetFileName(main)}",
                () => TypesOf(loader.LoadAssemblyFromPath(main)));
            foreach (var type in types)
            {
                if (type is { IsClass: true, IsAbstract: false, ContainsGenericParameters: false }
                    && type.IsAssignableTo(typeof(IPlugin)) && type.GetConstructor(Type.EmptyTypes) is not null)
                    Create(type);
            }
        }
    }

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

        plugins.Clear();
        loader?.Dispose();
        loader = null;
    }

    private Type[] TypesOf(Assembly assembly)
    {
        Remains.Target = AssemblyLoadContext.GetLoadContext(assembly);
        return assembly.GetExportedTypes();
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
