using System.Text.Json;
using System.Text.Json.Serialization;

namespace PoissonPlatform.Studies;

/// <summary>How a result becomes JSON. It is never read back.</summary>
internal static class ResultJson
{
    public const int FormatVersion = 1;

    public static JsonSerializerOptions Options { get; } = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower), new Pair(), new KeyedArrays() },
    };

    private abstract class Writer<T> : JsonConverter<T>
    {
        public sealed override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            throw new NotSupportedException();
    }

    private sealed class Pair : Writer<Interval>
    {
        public override void Write(Utf8JsonWriter writer, Interval value, JsonSerializerOptions options) =>
            JsonSerializer.Serialize<double[]>(writer, [value.Low, value.High], options);
    }

    private sealed class KeyedArrays : JsonConverterFactory
    {
        public override bool CanConvert(Type typeToConvert) =>
            typeToConvert.IsGenericType && typeToConvert.GetGenericTypeDefinition() == typeof(ImmutableArray<>)
            && typeToConvert.GenericTypeArguments[0].IsAssignableTo(typeof(INamed));

        public override JsonConverter CreateConverter(Type typeToConvert, JsonSerializerOptions options) =>
            (JsonConverter)Activator.CreateInstance(typeof(Keyed<>).MakeGenericType(typeToConvert.GenericTypeArguments))!;
    }

    private sealed class Keyed<T> : Writer<ImmutableArray<T>> where T : INamed
    {
        public override void Write(Utf8JsonWriter writer, ImmutableArray<T> value, JsonSerializerOptions options)
        {
            writer.WriteStartObject();
            foreach (var part in value)
            {
                var json = JsonSerializer.SerializeToNode(part, options)!.AsObject();
                json.Remove("name");
                writer.WritePropertyName(part.Name);
                json.WriteTo(writer);
            }

            writer.WriteEndObject();
        }
    }
}
