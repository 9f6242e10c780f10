using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using PoissonPlatform.Charts;
using PoissonPlatform.Host.Jobs;
using PoissonPlatform.Studies;

namespace PoissonPlatform.Host.Studies;

/// <summary>What a page needs to show any study: its words, its tables, and its chart with each mark's <c>kind</c>.</summary>
internal static class PageJson
{
    private static readonly JsonSerializerOptions Options = new(RequestJson.Options)
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        TypeInfoResolver = new DefaultJsonTypeInfoResolver().WithAddedModifier(NameMarks),
    };

    public static void Write(Report report, Stream output) =>
        JsonSerializer.Serialize(output, new { report.Answer, report.Tables, report.Warnings, report.Chart }, Options);

    private static void NameMarks(JsonTypeInfo info)
    {
        if (info.Type != typeof(Mark)) return;
        info.PolymorphismOptions = new() { TypeDiscriminatorPropertyName = "kind" };
        foreach (var kind in typeof(Mark).Assembly.GetExportedTypes().Where(type => type.BaseType == typeof(Mark)))
            info.PolymorphismOptions.DerivedTypes.Add(new(kind, JsonNamingPolicy.SnakeCaseLower.ConvertName(kind.Name)));
    }
}
