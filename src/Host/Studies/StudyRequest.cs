using System.ComponentModel;
using System.Text.Json;
using PoissonPlatform.Host.Jobs;
using PoissonPlatform.Host.Jobs.Runs;
using PoissonPlatform.Host.Plugins;
using PoissonPlatform.Studies;

namespace PoissonPlatform.Host.Studies;

/// <summary>A model, those settings of a run that the study takes, and the study's own options.</summary>
internal sealed record StudyRequest : RunRequest
{
    private static readonly string[] ModelFields = ["model", "source", "file", "data"];

    [Description(
        "The study's own options, as GET /api/studies describes them. A model is a name or {source}; a file is {name, content}.")]
    public Dictionary<string, JsonElement>? Options { get; init; }

    /// <summary>The work, and the name of its model. No value can name a file of the server.</summary>
    public (Func<StudyContext, Report> Work, string Model) Bind(IStudy study, PluginLease lease)
    {
        string[] taken = ["options", .. study.TakesModel ? ModelFields : [], .. study.Settings];
        var given = JsonElement.Parse(RequestJson.Write(this)).EnumerateObject().Select(field => field.Name);
        if (given.Except(taken).FirstOrDefault() is { } idle)
            throw RequestException.At(idle, $"the study '{study.Name}' does not take it.");

        var (model, settings) = (study.TakesModel ? Read(lease).Model : null, Settings(lease.Plugins));
        if (model is not null) Kernel.Simulation.Check(model, lease.Plugins);
        var parts = new Dictionary<string, (string Field, JsonElement Value)>();
        var words = new OptionWords(
            (Options ?? []).ToDictionary(option => option.Key, option => Words(Declared(study, option.Key), option.Value, parts)),
            word => Part(parts[word], (ModelRequest sent) => sent.Read(lease).Model),
            word => Part(parts[word], (SentFile sent) => sent.Read("file")));
        try
        {
            return (study.Bind(model, settings, words), model?.Name ?? study.Name);
        }
        catch (ModelException mistake) when (study.Options.FirstOrDefault(option => IsAbout(mistake, option)) is { } option)
        {
            throw RequestException.At($"options.{option.Key}", mistake.Message[option.Flag.Length..].TrimStart(':', ' '));
        }
    }

    private static bool IsAbout(ModelException mistake, StudyOption option) => mistake.Message.Split(':', ' ')[0] == option.Flag;

    private static StudyOption Declared(IStudy study, string key) => study.Options.FirstOrDefault(option => option.Key == key)
        ?? throw RequestException.At("options", $"there is no option '{key[..Math.Min(key.Length, 100)]}'. "
            + $"There are {string.Join(", ", study.Options.Select(option => option.Key))}.");

    // A model or a file goes by a word that stands for its part of the request. An object of numbers is NAME=VALUE words.
    private static string[] Words(StudyOption option, JsonElement value, Dictionary<string, (string, JsonElement)> parts)
    {
        var field = $"options.{option.Key}";
        if (value.ValueKind == JsonValueKind.Null) return [];
        if (value.ValueKind == JsonValueKind.Array)
            return [.. value.EnumerateArray().SelectMany(item => Words(option, item, parts))];
        if (option.Kind is not (OptionKind.Model or OptionKind.File))
        {
            return value.ValueKind != JsonValueKind.Object ? [$"{value}"]
                : [.. value.EnumerateObject().Select(entry => $"{entry.Name}={entry.Value}")];
        }

        var isName = option.Kind == OptionKind.Model && value.ValueKind == JsonValueKind.String;
        if (!isName && value.ValueKind != JsonValueKind.Object)
            throw RequestException.At(
                field, $"it must be {(option.Kind == OptionKind.File ? "{name, content}" : "a name, or {source}")}.");
        var word = $"{field} {parts.Count}";
        parts[word] = (field, isName
            ? JsonElement.Parse(RequestJson.Write(new ModelRequest { Model = value.GetString() }))
            : value);
        return [word];
    }

    private static TRead Part<TSent, TRead>((string Field, JsonElement Value) part, Func<TSent, TRead> read)
    {
        try
        {
            return read((TSent)RequestJson.Read(JsonSerializer.SerializeToUtf8Bytes(part.Value), typeof(TSent)));
        }
        catch (RequestException mistake)
        {
            throw RequestException.At(part.Field, mistake.Message);
        }
    }
}
