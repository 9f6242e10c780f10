using PoissonPlatform.Plugins.Importers.Xml;

namespace PoissonPlatform.Plugins.Importers.InsightMaker;

/// <summary>A stock, flow, variable or converter.</summary>
internal sealed class Primitive(Tag tag)
{
    public Tag Tag => tag;

    /// <summary>The name in the file, which other primitives may have too.</summary>
    public string Label { get; } = tag.Required("name");

    /// <summary>The name in the model.</summary>
    public string Name { get; set; } = "";

    /// <summary>For a conveyor, the stock of what has entered but cannot yet be drawn on.</summary>
    public string? InTransit { get; set; }

    /// <summary>
    /// What is joined to it, nearest first: by an arrow that points at it or as a flow's end, then by any other.
    /// </summary>
    public List<(int Distance, Primitive Other)> Neighbours { get; } = [];

    /// <summary>Old files write true as -1.</summary>
    public bool Is(string attribute) =>
        tag[attribute]?.Trim() == "-1" || (!string.IsNullOrWhiteSpace(tag[attribute]) && tag.Flag(attribute) == true);
}
