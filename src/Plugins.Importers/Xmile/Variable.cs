using PoissonPlatform.Plugins.Importers.Xml;

namespace PoissonPlatform.Plugins.Importers.Xmile;

/// <summary>A stock, flow, auxiliary or graphical function of one module, with all its elements.</summary>
internal sealed class Variable(Tag tag, Module module, string name, ImmutableArray<Dimension> dimensions)
{
    private Dictionary<int, Tag>? elements;

    public Tag Tag => tag;

    public Module Module => module;

    /// <summary>Its name in the model, with the module's before it.</summary>
    public string Name => name;

    public ImmutableArray<Dimension> Dimensions => dimensions;

    public int Count { get; } = dimensions.Aggregate(1, (count, dimension) => count * dimension.Size);

    /// <summary>The variable of another module that gives it its value, in place of its own equation.</summary>
    public Variable? Input { get; set; }

    /// <summary>The name of each element, with the last index fastest.</summary>
    public List<string> Names { get; } = [];

    /// <summary>The graphical function of each element that has one.</summary>
    public Dictionary<int, Graph> Graphs { get; } = [];

    /// <summary>Whether it is only a function to be called, with no value of its own.</summary>
    public bool IsFunction =>
        tag.Name == "gf" || (Input is null && Graphs.Count > 0 && tag.Walk().All(t => t.Name != "eqn" || t.Text == ""));

    public ImmutableArray<Member> Members(int element)
    {
        var members = new Member[dimensions.Length];
        for (var d = members.Length - 1; d >= 0; element /= dimensions[d--].Size) members[d] =
            new(dimensions[d], element % dimensions[d].Size);
        return [.. members];
    }

    public int Element(IEnumerable<int> indices) =>
        indices.Zip(dimensions).Aggregate(0, (at, next) => at * next.Second.Size + next.First);

    /// <summary>The &lt;element&gt; that defines one element, if there is one.</summary>
    public Tag? Own(int element)
    {
        if (elements is not null) return elements.GetValueOrDefault(element);
        elements = [];
        foreach (var each in tag.All("element"))
        {
            var labels = each.Required("subscript").Split(',');
            var indices = labels.Zip(dimensions, (label, dimension) => dimension.Find(label)).OfType<int>().ToList();
            if (labels.Length != dimensions.Length || indices.Count != labels.Length)
                throw each.Mistake($"'{name}' has no element [{each["subscript"]}].");
            if (!elements.TryAdd(Element(indices), each)) throw each.Mistake($"'{name}' defines [{each["subscript"]}] twice.");
        }

        return Own(element);
    }

    /// <summary>A child of the element, or else of the whole variable.</summary>
    public Tag? Part(int element, string child) => Own(element)?.Child(child) ?? tag.Child(child);
}
