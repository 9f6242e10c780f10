using PoissonPlatform.Plugins.Importers.Xml;

namespace PoissonPlatform.Plugins.Importers.InsightMaker;

/// <summary>
/// The primitives of a file and the arrows between them. Names may repeat, so the arrows decide what a name means.
/// </summary>
internal sealed class Drawing
{
    private readonly Dictionary<string, Primitive> byId = [];
    private readonly ILookup<string, Primitive> byLabel;

    public Drawing(Tag root, FreshNames names)
    {
        foreach (var tag in root.Children) Refuse(tag);
        Primitives = [.. root.Children.Where(tag => tag.Name is "Stock" or "Flow" or "Variable" or "Parameter" or "Converter")
            .Select(tag => new Primitive(tag)).OrderBy(each => each.Tag["id"]?.Length)
                .ThenBy(each => each.Tag["id"], StringComparer.Ordinal)];
        byLabel = Primitives.ToLookup(each => each.Label, StringComparer.OrdinalIgnoreCase);

        // The oldest of a name keeps it, and a made-up name never takes another primitive's own.
        foreach (var each in Primitives.DistinctBy(each => each.Label)) each.Name = names.Like(each.Label);
        foreach (var each in Primitives)
        {
            if (each.Name == "") each.Name = names.Like(each.Label);
            if (!byId.TryAdd(each.Tag.Required("id"), each))
                throw each.Tag.Mistake($"Two elements have the id {each.Tag["id"]}.");
        }

        foreach (var ghost in root.All("Ghost"))
        {
            if (Find(ghost["Source"]) is { } original) byId.TryAdd(ghost.Required("id"), original);
        }

        foreach (var link in root.All("Link"))
            Join(Find(link.Child("mxCell")?["source"]), Find(link.Child("mxCell")?["target"]), 0);
        foreach (var flow in Primitives.Where(each => each.Tag.Name == "Flow"))
        {
            Join(End(flow, "source"), flow, 1);
            Join(End(flow, "target"), flow, 1);
        }
    }

    public ImmutableArray<Primitive> Primitives { get; }

    public Primitive? Find(string? id) => id is null ? null : byId.GetValueOrDefault(id.Trim());

    /// <summary>The stock at one end of a flow, or null for the outside world.</summary>
    public Primitive? End(Primitive flow, string side) => flow.Tag.Child("mxCell")?[side] is not { Length: > 0 } id ? null
        : Find(id) is { Tag.Name: "Stock" } stock ? stock
        : throw flow.Tag.Mistake($"The {side} of the flow '{flow.Label}' is not a stock.");

    public Primitive Named(string label, Primitive? reader, Func<string, ModelException> mistake)
    {
        // A flow may call its source Alpha and its target Omega.
        var side = label.ToLowerInvariant() switch { "alpha" => "source", "omega" => "target", _ => null };
        if (side is not null && !byLabel.Contains(label) && reader is { Tag.Name: "Flow" } && End(reader, side) is { } end)
            return end;

        var nearest = byLabel[label].GroupBy(each =>
                reader?.Neighbours.Where(link => link.Other == each).Min(link => (int?)link.Distance) ?? int.MaxValue)
            .MinBy(group => group.Key)?.ToList();
        return nearest switch
        {
            null when Spelling.Nearest(label, byLabel.Select(group => group.Key)) is { } near =>
                throw mistake($"there is no primitive [{label}]. The nearest is [{near}]"),
            null => throw mistake($"there is no primitive [{label}]"),
            [var only] => only,
            _ => nearest.FindAll(each => each.Label == label) is [var exact] ? exact
                : throw mistake($"{nearest.Count} primitives are named [{label}], and the links do not show which is meant"),
        };
    }

    private static void Join(Primitive? from, Primitive? to, int distance)
    {
        if (from is null || to is null) return;
        to.Neighbours.Add((distance, from));
        from.Neighbours.Add((2, to));
    }

    private static void Refuse(Tag tag)
    {
        var construct = tag.Name switch
        {
            "State" or "Transition" => "States and transitions",
            "Agents" => "Agents",
            "Folder" when tag["Type"] == "Agent" => "Agents",
            "Action" => "Actions, which are scripts,",
            "Folder" when tag["Solver"]?.Replace(" ", "", StringComparison.Ordinal)
                .Contains("\"enabled\":true", StringComparison.Ordinal) == true =>
                "Folders with time settings of their own",
            "Folder" when tag["Frozen"] == "true" => "Frozen folders",
            "Button" when !string.IsNullOrWhiteSpace(tag["Function"]) => "Buttons with scripts",
            _ => null,
        };
        if (construct is not null) throw tag.Mistake($"{construct} are not supported: <{tag.Name}> '{tag["name"]}'.");
    }
}
