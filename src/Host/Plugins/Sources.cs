using System.Runtime.CompilerServices;

namespace PoissonPlatform.Host.Plugins;

/// <summary>What a model was made from: the name that a plugin offers it under, or else a file.</summary>
internal sealed record Source(string? Name, SourceFile? File);

/// <summary>A file with the data files that were opened through it, so that it can be read again where they are not.</summary>
internal sealed record SourceFile(string Name, ReadOnlyMemory<byte> Content, Dictionary<string, SourceFile>? Opened)
{
    /// <summary>The same file, and a record that grows as data files are opened through it.</summary>
    public static (ModelFile File, SourceFile Record) Watch(ModelFile file)
    {
        if (file.Open is not { } open) return (file, new(file.Name, file.Content, null));
        Dictionary<string, SourceFile> opened = [];
        ModelFile Open(string name)
        {
            (var data, opened[name]) = Watch(open(name));
            return data;
        }

        return (file with { Open = Open }, new(file.Name, file.Content, opened));
    }

    public ModelFile Replay() => new(Name, Content)
    {
        Open = Opened is null ? null : name =>
            Opened.GetValueOrDefault(name)?.Replay() ?? throw new IOException("The host had no such file."),
    };
}

/// <summary>The source of each model that is in memory, for a cluster's workers to make it again.</summary>
internal static class Sources
{
    private static readonly ConditionalWeakTable<Model, Source> Known = [];

    public static IEnumerable<KeyValuePair<Model, Source>> All => Known;

    public static Source? Of(Model model) => Known.TryGetValue(model, out var source) ? source : null;

    public static Model Read(ModelFile file, IImporter importer)
    {
        var (watched, record) = SourceFile.Watch(file);
        var model = importer.Read(watched);
        if (model is not null) Known.AddOrUpdate(model, new(null, record));
        return model!;
    }

    /// <summary>A model file in a plugins folder has a name too, but its file stays its source.</summary>
    public static Model Build(IModelPlugin plugin)
    {
        var model = plugin.Build();
        if (model is not null) Known.TryAdd(model, new(plugin.Name, null));
        return model!;
    }
}
