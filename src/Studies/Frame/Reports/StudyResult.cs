using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using PoissonPlatform.Charts;

namespace PoissonPlatform.Studies;

/// <summary>
/// The typed result of a study. Its public properties, in snake case, are its JSON: an <see cref="Interval"/> is a pair,
/// an array of <see cref="INamed"/> is an object keyed by name, and a null is left out.
/// </summary>
public abstract record StudyResult
{
    /// <summary>The study's verb.</summary>
    [JsonPropertyOrder(-3)]
    public string Study { get; private init; } = "";

    /// <summary>The model's name.</summary>
    [JsonPropertyOrder(-2)]
    public string? Model { get; private init; }

    /// <summary>The seed, if the study uses one.</summary>
    [JsonPropertyOrder(-1)]
    public ulong? Seed { get; private init; }

    /// <summary>What the user should know.</summary>
    [JsonPropertyOrder(1)]
    public ImmutableArray<string> Warnings { get; init; } = [];

    /// <summary>How long it took.</summary>
    [JsonPropertyOrder(2)]
    public StudyTiming Timing { get; private init; } = new(0);

    /// <summary>The result in words, tables, a chart and JSON.</summary>
    public Report ToReport()
    {
        ImmutableArray<string> answer = [.. Answer()];
        var json = JsonSerializer.SerializeToNode(this, GetType(), ResultJson.Options)!.AsObject();
        json.Insert(1, "answer", new JsonArray([.. answer.Select(paragraph => JsonValue.Create(paragraph))]));
        json["format_version"] = ResultJson.FormatVersion;
        return new(answer, [.. Tables()], Plot(), Warnings, json);
    }

    /// <summary>Does a study's work with a seed, and signs its result.</summary>
    internal static T Stamp<T>(IStudy study, string? model, RunSettings settings, Func<RunSettings, T> work) where T : StudyResult
    {
        var began = Stopwatch.GetTimestamp();
        var seed = settings.Seed ?? (ulong)Random.Shared.Next();
        StudyResult result = work(settings with { Seed = seed });
        return (T)(result with
        {
            Study = study.Name,
            Model = model,
            Seed = study.Settings.Contains("seed") ? seed : null,
            Warnings = [.. result.Warnings.Distinct()],
            Timing = new(Stopwatch.GetElapsedTime(began).TotalSeconds),
        });
    }

    /// <summary>The answer in plain words with its uncertainty, a paragraph at a time.</summary>
    private protected abstract IEnumerable<string> Answer();

    /// <summary>The figures behind the answer.</summary>
    private protected abstract IEnumerable<ReportTable> Tables();

    /// <summary>The plot.</summary>
    private protected abstract Chart Plot();
}

/// <summary>How long a study took.</summary>
/// <param name="SimulateSeconds">From the loaded model to the finished result.</param>
public sealed record StudyTiming(double SimulateSeconds);

/// <summary>A part of a result that JSON keys by its name.</summary>
public interface INamed
{
    /// <summary>The name.</summary>
    string Name { get; }
}

/// <summary>Finds the parts of a result.</summary>
public static class NamedParts
{
    /// <summary>The part with this name.</summary>
    public static T Named<T>(this ImmutableArray<T> parts, string name) where T : INamed =>
        parts.FirstOrDefault(part => part.Name == name) ?? throw new KeyNotFoundException($"The result has no '{name}'.");
}
