using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace PoissonPlatform.Host.Jobs;

/// <summary>Reads requests from JSON, and words each mistake by its field.</summary>
internal static class RequestJson
{
    public static JsonSerializerOptions Options { get; } = Configure(new());

    public static JsonSerializerOptions Configure(JsonSerializerOptions options)
    {
        options.TypeInfoResolver ??= new DefaultJsonTypeInfoResolver();
        options.PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower;
        options.Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping;
        options.NumberHandling = JsonNumberHandling.Strict;
        options.DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull;
        options.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower, allowIntegerValues: false));
        return options;
    }

    public static byte[] Write(object request) => JsonSerializer.SerializeToUtf8Bytes(request, request.GetType(), Options);

    /// <exception cref="RequestException">It is not JSON of this type.</exception>
    public static object Read(ReadOnlyMemory<byte> json, Type type)
    {
        if (json.Span.StartsWith("\uFEFF"u8)) json = json[3..];
        try
        {
            using var document = JsonDocument.Parse(json, new() { AllowDuplicateProperties = false });
            Check(document.RootElement, type, "");
            return document.Deserialize(type, Options)!;
        }
        catch (JsonException mistake) when (mistake.Path is ['$', '.', .. var field])
        {
            throw RequestException.At(field, "that value is out of range, or not of its kind.");
        }
        catch (Exception mistake) when (mistake is JsonException or InvalidOperationException)
        {
            var where = mistake is JsonException { LineNumber: { } line, BytePositionInLine: { } at }
                ? $" at line {line + 1}, byte {at + 1}" : "";
            throw new RequestException(
                400, $"The body is not valid JSON in UTF-8{where}: {mistake.Message.Split(" LineNumber:")[0]}");
        }
    }

    /// <summary>The member of an enumeration that a word names, in any case.</summary>
    public static object Choice(Type choices, string word, string field)
    {
        var words = Array.ConvertAll(Enum.GetNames(choices), JsonNamingPolicy.SnakeCaseLower.ConvertName);
        return Array.IndexOf(words, word.ToLowerInvariant()) is >= 0 and var index
            ? Enum.GetValues(choices).GetValue(index)!
            : throw RequestException.At(
                field, $"'{Short(word)}' is not one of {string.Join(", ", words)}.{Spelling.Suggest(Short(word), words)}");
    }

    private static void Check(JsonElement value, Type type, string field)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        if (type == typeof(JsonElement)) return;
        var info = Options.GetTypeInfo(type);
        if (Expected(value, info) is { } expected)
            throw field == "" ? new RequestException(400, $"The body must be {expected}.")
                : RequestException.At(field, $"it must be {expected}.");

        if (type.IsEnum) Choice(type, value.GetString()!, field);
        else if (info.Kind == JsonTypeInfoKind.Object) CheckFields(value, info, field == "" ? "" : field + ".");
        else if (info.Kind == JsonTypeInfoKind.Dictionary)
            foreach (var entry in value.EnumerateObject()) Check(entry.Value, info.ElementType!, $"{field}.{Short(entry.Name)}");
        else if (info.Kind == JsonTypeInfoKind.Enumerable)
            foreach (var (index, item) in value.EnumerateArray().Index()) Check(item, info.ElementType!, $"{field}[{index}]");
    }

    private static void CheckFields(JsonElement value, JsonTypeInfo info, string prefix)
    {
        var names = info.Properties.Select(property => property.Name).ToList();
        foreach (var given in value.EnumerateObject())
        {
            var (name, index) = (Short(given.Name), names.IndexOf(given.Name));
            if (index < 0)
                throw RequestException.At(prefix + name,
                    $"there is no such field.{Spelling.Suggest(name, names)} There are {string.Join(", ", names)}.");
            if (given.Value.ValueKind != JsonValueKind.Null)
                Check(given.Value, info.Properties[index].PropertyType, prefix + name);
        }

        foreach (var needed in info.Properties.Where(property => property.IsRequired))
        {
            if (!value.TryGetProperty(needed.Name, out var given) || given.ValueKind == JsonValueKind.Null)
                throw RequestException.At(prefix + needed.Name, "it is missing.");
        }
    }

    /// <summary>What the value should have been, or null if it is that.</summary>
    private static string? Expected(JsonElement value, JsonTypeInfo info) => (info.Kind, value.ValueKind) switch
    {
        (JsonTypeInfoKind.Object or JsonTypeInfoKind.Dictionary, var kind) => kind == JsonValueKind.Object ? null : "an object",
        (JsonTypeInfoKind.Enumerable, var kind) => kind == JsonValueKind.Array ? null : "an array",
        (_, var kind) when info.Type == typeof(bool) =>
            kind is JsonValueKind.True or JsonValueKind.False ? null : "true or false",
        (_, var kind) when info.Type == typeof(double) =>
            kind == JsonValueKind.Number && value.TryGetDouble(out var number) && double.IsFinite(number)
                ? null : "a finite number",

        // JavaScript cannot hold every 64-bit number, so these may come as strings.
        _ when info.Type == typeof(ulong) =>
            ulong.TryParse(value.ToString(), out _) ? null : $"a whole number from 0 to {ulong.MaxValue}",
        (_, var kind) when info.Type == typeof(int) || info.Type == typeof(long) =>
            kind == JsonValueKind.Number && value.TryGetInt64(out _) ? null : "a whole number",
        (_, var kind) => kind == JsonValueKind.String ? null : "a string",
    };

    private static string Short(string text) => text.Length <= 100 ? text : text[..100] + "…";
}
