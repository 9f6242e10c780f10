using PoissonPlatform.Plugins.Exporters.Diagrams;

namespace PoissonPlatform.Plugins.Exporters;

/// <summary>Writes a model's stocks and flows in Graphviz's DOT language.</summary>
public sealed class DotDiagram : IModelWriter
{
    /// <inheritdoc/>
    public string Name => "dot";

    /// <inheritdoc/>
    public string Description => "A stock-and-flow diagram for Graphviz";

    /// <inheritdoc/>
    public ImmutableArray<string> Extensions => [".dot", ".gv"];

    /// <inheritdoc/>
    public void Write(Model model, Stream output)
    {
        var diagram = Sketcher.Of(model);
        using var text = new StreamWriter(output, leaveOpen: true) { NewLine = "\n" };
        text.WriteLine($"digraph \"{Escaped(diagram.Title)}\" {{\n  rankdir=LR;\n  node [fontname=\"sans-serif\"];");
        foreach (var (i, part) in diagram.Parts.Index())
        {
            var label = part.Caption.Length == 0 ? Escaped(part.Label) : $"{Escaped(part.Label)}\\n{Escaped(part.Caption)}";
            text.WriteLine($"  n{i} [label=\"{label}\", {Outline(part.Shape)}, color=\"{Diagram.Colour(part.Mechanism)}\"];");
        }

        foreach (var (from, to, isPipe) in diagram.Arrows)
            text.WriteLine($"  n{from} -> n{to} [{(isPipe ? "penwidth=2.5, weight=8" : "style=dashed, color=\"#777777\"")}];");
        text.WriteLine("}");
    }

    // Graphviz reads backslash sequences and HTML entities in a quoted label.
    private static string Escaped(string text) => string.Concat(text.Select(letter => letter switch
    {
        '"' or '\\' => $"\\{letter}",
        '&' => "&amp;",
        _ => char.IsControl(letter) ? " " : $"{letter}",
    }));

    private static string Outline(Shape shape) => shape switch
    {
        Shape.Stock => "shape=box",
        Shape.Level => "shape=box, style=rounded",
        Shape.Stage => "shape=box, peripheries=2",
        Shape.Queue => "shape=component",
        Shape.Valve => "shape=cds, margin=0.15",
        Shape.Cloud => "shape=point",
        Shape.Formula => "shape=ellipse",
        Shape.Event => "shape=box, style=dashed",
        _ => "shape=plaintext",
    };
}
