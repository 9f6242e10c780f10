using System.ComponentModel;
using System.Text.Json;
using PoissonPlatform.Host.CommandLine;
using PoissonPlatform.Host.Terminal;
using PoissonPlatform.Kernel.Phrasing;

namespace PoissonPlatform.Host.Runs;

/// <summary>How a model will run, for <c>check</c>, <c>run --profile</c> and the route that checks a model.</summary>
internal sealed record ExecutionView(
    [property: Description("How many replications one thread runs together.")] int Lanes,
    [property: Description("The statements that do not run in vectors. It is empty if all do.")] List<SlowPartView> Slow)
{
    private const int MostInText = 10;

    public static ExecutionView Of(Execution execution) => new(execution.Lanes,
    [
        .. execution.Slow.Select(part =>
            new SlowPartView(part.Name, part.Reason, part.Place?.File, part.Place?.Line, part.Place?.Column)),
    ]);

    public void WriteTo(Page page)
    {
        page.Line(Lanes == 1
            ? "Each thread runs one replication at a time."
            : $"Each thread runs {Say.Count(Lanes, "replication")} together, in vector lanes.");
        foreach (var part in Slow.Take(MostInText))
            page.Line($"{(part.File is null ? "" : $"{part.File}:{part.Line}: ")}{part.Name} is slower, because {part.Reason}.");
        if (Slow.Count > MostInText) page.Line($"And {Say.Count(Slow.Count - MostInText)} more, which --json lists.");
    }

    public void WriteTo(Utf8JsonWriter json)
    {
        json.WriteStartObject("execution");
        json.WriteNumber("lanes", Lanes);
        json.WriteObjects("slow", Slow, part =>
        {
            json.WriteString("name", part.Name);
            json.WriteString("reason", part.Reason);
            if (part is not { File: { } file, Line: { } line, Column: { } column }) return;
            json.WriteString("file", file);
            json.WriteNumber("line", line);
            json.WriteNumber("column", column);
        });
        json.WriteEndObject();
    }
}

internal sealed record SlowPartView(string Name, string Reason, string? File, int? Line, int? Column);
