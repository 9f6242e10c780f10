namespace PoissonPlatform.Plugins.Exporters.Documents;

/// <summary>
/// Named values in order, for the formats that nest. A value is null, a string, a bool, a long, a ulong, a double,
/// an <c>ImmutableArray</c> of doubles, an array of values, or a map.
/// </summary>
internal sealed class Map : List<(string Key, object? Value)>
{
    /// <summary>A map with an entry for each item. Of two with one key, the first is kept.</summary>
    public static Map Of<T>(IEnumerable<T> items, Func<T, string> key, Func<T, object?> value) =>
        [.. items.DistinctBy(key).Select(item => (key(item), value(item)))];

    public static object?[] List<T>(IEnumerable<T> items) => [.. items.Select(item => (object?)item)];
}
