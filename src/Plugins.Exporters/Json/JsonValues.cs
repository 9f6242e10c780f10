using System.Diagnostics;
using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Unicode;
using PoissonPlatform.Plugins.Exporters.Documents;

namespace PoissonPlatform.Plugins.Exporters.Json;

/// <summary>
/// Writes documents by hand, because the serializer caches the types it meets and would keep this plugin loaded.
/// </summary>
internal static class JsonValues
{
    // Names in any script stay legible, and what HTML would read as markup is still escaped.
    private static readonly JsonWriterOptions Options = new() { Encoder = JavaScriptEncoder.Create(UnicodeRanges.All) };

    public static Utf8JsonWriter Open(Spool spool) => new(spool, Options);

    public static void Write(Stream output, Map document)
    {
        var spool = new Spool(output);
        using (var json = Open(spool)) json.WriteValue(document);
        spool.Put('\n');
        spool.Flush();
    }

    public static void WriteEntries(this Utf8JsonWriter json, Map map)
    {
        foreach (var (key, value) in map)
        {
            json.WritePropertyName(key);
            json.WriteValue(value);
        }
    }

    public static void WriteReal(this Utf8JsonWriter json, double? value)
    {
        if (value is not { } real) json.WriteNullValue();
        else if (!double.IsFinite(real)) json.WriteStringValue(real.ToString(CultureInfo.InvariantCulture));
        else if (ExactWhole.Of(real) is { } whole) json.WriteNumberValue(whole);
        else json.WriteNumberValue(real);
    }

    private static void WriteValue(this Utf8JsonWriter json, object? value)
    {
        switch (value)
        {
            case null or double: json.WriteReal((double?)value); break;
            case string text: json.WriteStringValue(text); break;
            case bool flag: json.WriteBooleanValue(flag); break;
            case long whole: json.WriteNumberValue(whole); break;
            case ulong whole: json.WriteNumberValue(whole); break;
            case ImmutableArray<double> reals:
                json.WriteStartArray();
                foreach (var real in reals) json.WriteReal(real);
                json.WriteEndArray();
                break;
            case object?[] items:
                json.WriteStartArray();
                foreach (var item in items) json.WriteValue(item);
                json.WriteEndArray();
                break;
            case Map map:
                json.WriteStartObject();
                json.WriteEntries(map);
                json.WriteEndObject();
                break;
            default: throw new UnreachableException($"A document cannot hold a {value.GetType()}.");
        }
    }
}
