using System.Globalization;

namespace PoissonPlatform.Plugins.Importers.Xml;

/// <summary>An element of an XML file, and where it stands.</summary>
/// <param name="Prefix">What stands before the colon, or nothing.</param>
/// <param name="Name">The local name.</param>
/// <param name="Namespace">The address that the prefix stands for. It is empty if the file declares none.</param>
/// <param name="Place">Its opening bracket.</param>
internal sealed record Tag(string Prefix, string Name, string Namespace, Place Place)
{
    public ImmutableArray<TagAttribute> Attributes { get; init; } = [];

    public ImmutableArray<Tag> Children { get; init; } = [];

    /// <summary>The text before the first child, between the children and after the last, as written.</summary>
    public ImmutableArray<string> Texts { get; init; } = [];

    /// <summary>Its own text, without that of its children and without the space around it.</summary>
    public string Text => string.Concat(Texts).Trim();

    /// <summary>The name as the file spells it, for messages.</summary>
    public string FullName => Prefix.Length == 0 ? Name : $"{Prefix}:{Name}";

    /// <summary>The value of an attribute, or null. A name with no prefix finds only an attribute with none.</summary>
    public string? this[string attribute] => Find(attribute)?.Value;

    public Tag? Child(string name) => Children.FirstOrDefault(child => child.Name == name);

    public IEnumerable<Tag> All(string name) => Children.Where(child => child.Name == name);

    /// <summary>This element and all inside it, parents first.</summary>
    public IEnumerable<Tag> Walk()
    {
        var pending = new Stack<Tag>([this]);
        while (pending.TryPop(out var next))
        {
            yield return next;
            for (var i = next.Children.Length - 1; i >= 0; i--) pending.Push(next.Children[i]);
        }
    }

    /// <summary>Where an attribute stands, or else where the element does.</summary>
    public Place PlaceOf(string attribute) => Find(attribute)?.Place ?? Place;

    public string Required(string attribute) => this[attribute] is { } value && !string.IsNullOrWhiteSpace(value)
        ? value.Trim()
        : throw Mistake($"<{FullName}> needs the attribute '{attribute}'.");

    /// <summary>An attribute as a number, or null if it is absent.</summary>
    public double? Number(string attribute) => this[attribute] is { } text ? ParseNumber(text, PlaceOf(attribute)) : null;

    /// <summary>An attribute as a truth value, or null if it is absent.</summary>
    public bool? Flag(string attribute) => this[attribute]?.Trim().ToLowerInvariant() switch
    {
        null => null,
        "true" or "1" => true,
        "false" or "0" => false,
        _ => throw new ModelException($"'{attribute}' must be true or false, not '{this[attribute]}'.", PlaceOf(attribute)),
    };

    public ModelException Mistake(string cause) => new(cause, Place);

    /// <summary>A number as XML Schema spells it, with INF, -INF and NaN.</summary>
    public static double ParseNumber(string text, Place place) => text.Trim().ToUpperInvariant() switch
    {
        "INF" or "+INF" => double.PositiveInfinity,
        "-INF" => double.NegativeInfinity,
        _ when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) => value,
        _ => throw new ModelException($"'{text.Trim()}' is not a number. Write it like 1234.5 or 1.2345e3.", place),
    };

    private TagAttribute? Find(string attribute)
    {
        foreach (var candidate in Attributes)
        {
            if (candidate.FullName == attribute) return candidate;
        }

        return null;
    }
}

/// <summary>An attribute of a <see cref="Tag"/>. Namespace declarations count as attributes too.</summary>
/// <param name="FullName">The name with its prefix.</param>
/// <param name="Value">The value.</param>
/// <param name="Place">Where its name starts.</param>
internal sealed record TagAttribute(string FullName, string Value, Place Place)
{
    /// <summary>The address that its prefix stands for, or nothing.</summary>
    public string Namespace { get; init; } = "";

    public string Name => FullName[(FullName.IndexOf(':') + 1)..];
}
