using System.ComponentModel;
using System.Text;
using PoissonPlatform.Host.Checkpoints;
using PoissonPlatform.Host.Plugins;

namespace PoissonPlatform.Host.Jobs.Runs;

/// <summary>The fields by which a request gives its model. None of them can name a file of the server.</summary>
internal record ModelRequest
{
    [Description("The name of a loaded model. Give this, source or file.")]
    public string? Model { get; init; }

    [Description("A model as .pos text.")]
    public string? Source { get; init; }

    [Description("A model in any format that an importer reads.")]
    public SentFile? File { get; init; }

    [Description("The data files that the model names, such as a table's CSV.")]
    public SentFile[]? Data { get; init; }

    public RunOrder Read(PluginLease lease)
    {
        if (new object?[] { Model, Source, File }.Count(given => given is not null) != 1)
            throw RequestException.At(
                "model", "give exactly one of model (a name), source (.pos text) and file (its name and content).");
        if (Model is not null) return new(Named(Model, lease), lease) { Named = Model };
        var file = WithData(File?.Read("file") ?? new ModelFile("model.pos", Encoding.UTF8.GetBytes(Source!)));
        return new(ModelSource.Read(file, lease), lease) { File = file };
    }

    private Model Named(string name, PluginLease lease)
    {
        if (Data is { Length: > 0 }) throw RequestException.At("data", "a loaded model takes no data files.");
        if (lease.Plugins.Find<IModelPlugin>(name) is not null) return ModelSource.Named(name, lease);
        var nearest = name.Length > 100
            ? "" : Spelling.Suggest(name, lease.Plugins.All<IModelPlugin>().Select(model => model.Name));
        throw RequestException.At("model", $"no model of that name is loaded.{nearest} GET /api/models lists them.");
    }

    private ModelFile WithData(ModelFile file)
    {
        if (Data is not { Length: > 0 }) return file;
        var files = new Dictionary<string, ModelFile>();
        foreach (var (index, sent) in Data.Index())
        {
            if (!files.TryAdd(sent.Name, sent.Read($"data[{index}]")))
                throw RequestException.At($"data[{index}].name", "it is given twice.");
        }

        return file with
        {
            Open = name => files.GetValueOrDefault(name) ?? throw new IOException("It is not among the request's data files."),
        };
    }
}

/// <summary>A file within a request. Its name is only a label, whose ending tells its format.</summary>
internal sealed record SentFile
{
    private const int LongestName = 255;

    public required string Name { get; init; }

    [Description("Its text. Give this or base64.")]
    public string? Content { get; init; }

    [Description("Its bytes, for a file that is not UTF-8 text.")]
    public byte[]? Base64 { get; init; }

    public ModelFile Read(string field)
    {
        if (Name.Length is 0 or > LongestName || Name.Any(char.IsControl))
            throw RequestException.At($"{field}.name", $"it must have 1 to {LongestName} printable characters.");
        if (Content is null == Base64 is null)
            throw RequestException.At($"{field}.content", "give exactly one of content and base64.");
        return new(Name, Base64 ?? Encoding.UTF8.GetBytes(Content!));
    }
}
