using System.Text.Json;

namespace PoissonPlatform.Host.CommandLine;

/// <summary>Writes lists in a verb's JSON.</summary>
internal static class JsonLists
{
    public static void WriteArray<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeValue)
    {
        json.WriteStartArray(name);
        foreach (var item in items) writeValue(item);
        json.WriteEndArray();
    }

    public static void WriteObjects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeProperties) =>
        json.WriteArray(name, items, item =>
        {
            json.WriteStartObject();
            writeProperties(item);
            json.WriteEndObject();
        });
}
