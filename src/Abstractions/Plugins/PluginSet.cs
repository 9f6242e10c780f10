namespace PoissonPlatform;

/// <summary>The plugins that a run may use. Of two with one kind and name, the later is used.</summary>
public sealed class PluginSet
{
    private readonly Func<Type, IEnumerable<IPlugin>> candidates;

    /// <summary>A set of these plugins.</summary>
    public PluginSet(params IEnumerable<IPlugin> plugins)
    {
        IPlugin[] all = [.. plugins];
        candidates = _ => all;
    }

    /// <summary>A set that is told which kind is wanted, so that a host can put off loading the others.</summary>
    internal PluginSet(Func<Type, IEnumerable<IPlugin>> candidates) => this.candidates = candidates;

    /// <summary>Creates every plugin that these assemblies offer.</summary>
    public static PluginSet From(params IEnumerable<System.Reflection.Assembly> assemblies) => new(
        from assembly in assemblies
        from type in assembly.GetExportedTypes()
        where type is { IsClass: true, IsAbstract: false } && type.IsAssignableTo(typeof(IPlugin))
        where type.GetConstructor(Type.EmptyTypes) is not null
        select (IPlugin)Activator.CreateInstance(type)!);

    /// <summary>This set with more plugins, which replace any of the same kind and name.</summary>
    public PluginSet With(params IEnumerable<IPlugin> more)
    {
        IPlugin[] added = [.. more];
        return new(kind => candidates(kind).Concat(added));
    }

    /// <summary>The plugins of a kind, by name.</summary>
    public IEnumerable<T> All<T>() where T : class, IPlugin =>
        Preferred<T>().OrderBy(plugin => plugin.Name, StringComparer.Ordinal);

    /// <summary>The plugin of this kind and name, or null.</summary>
    public T? Find<T>(string name) where T : class, IPlugin =>
        candidates(typeof(T)).OfType<T>().LastOrDefault(plugin => plugin.Name == name);

    /// <summary>The plugin of this kind and name, or a <see cref="ModelException"/> that lists those there are.</summary>
    /// <param name="name">The plugin's name.</param>
    /// <param name="kind">What the message calls it, such as "sampler".</param>
    /// <param name="place">Where the model asks for it.</param>
    public T Require<T>(string name, string kind, Place? place = null) where T : class, IPlugin
    {
        if (Find<T>(name) is { } found) return found;
        var names = All<T>().Select(plugin => plugin.Name).ToList();
        var loaded = names.Count == 0 ? "None is loaded." : $"Loaded: {string.Join(", ", names)}.";
        throw new ModelException($"There is no {kind} named '{name}'.{Spelling.Suggest(name, names)} {loaded}", place);
    }

    /// <summary>The plugins of a kind, the latest first.</summary>
    internal IEnumerable<T> Preferred<T>() where T : class, IPlugin =>
        candidates(typeof(T)).OfType<T>().Reverse().DistinctBy(plugin => plugin.Name);
}
