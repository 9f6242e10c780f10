using System.Globalization;
using PoissonPlatform.Plugins.Importers.Xml;

namespace PoissonPlatform.Plugins.Importers.Xmile;

/// <summary>The labels along one side of an array. A dimension with only a size counts from 1.</summary>
internal sealed class Dimension
{
    private readonly Dictionary<string, int> positions = [];

    public Dimension(Tag tag)
    {
        Name = tag.Required("name");
        Labels = [.. tag.All("elem").Select(element => Identifier.Shown(element.Required("name")))];
        if (Labels.IsEmpty && tag.Number("size") is { } size && size >= 1 && size <= Limits.ArrayElements && size % 1 == 0)
            Labels = [.. Enumerable.Range(1, (int)size).Select(i => i.ToString(CultureInfo.InvariantCulture))];
        if (Labels.IsEmpty)
            throw tag.Mistake($"The dimension '{Name}' needs elements, or a whole size from 1 to {Limits.ArrayElements}.");
        foreach (var label in Labels)
        {
            if (!positions.TryAdd(Identifier.Key(label), positions.Count))
                throw tag.Mistake($"'{Name}' has the element '{label}' twice.");
        }
    }

    public string Name { get; }

    public ImmutableArray<string> Labels { get; }

    public int Size => Labels.Length;

    /// <summary>Where a label stands, from 0. It may have the dimension's name and a dot before it.</summary>
    public int? Find(string label)
    {
        var (key, prefix) = (Identifier.Key(label), Identifier.Key(Name) + ".");
        return positions.TryGetValue(key, out var at)
            || (key.StartsWith(prefix, StringComparison.Ordinal) && positions.TryGetValue(key[prefix.Length..], out at)) ? at
                : null;
    }
}

/// <summary>One member of a dimension.</summary>
internal readonly record struct Member(Dimension Dimension, int Index)
{
    public string Label => Dimension.Labels[Index];
}
