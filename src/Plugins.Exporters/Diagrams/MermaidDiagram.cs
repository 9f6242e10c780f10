using PoissonPlatform.Plugins.Exporters.Diagrams;

namespace PoissonPlatform.Plugins.Exporters;

/// <summary>Writes a model's stocks and flows as a Mermaid flowchart.</summary>
public sealed class MermaidDiagram : IModelWriter
{
    /// <inheritdoc/>
    public string Name => "mermaid";

    /// <inheritdoc/>
    public string Description => "A stock-and-flow diagram as a Mermaid flowchart";

    /// <inheritdoc/>
    public ImmutableArray<string> Extensions => [".mmd", ".mermaid"];

    /// <inheritdoc/>
    public void Write(Model model, Stream output)
    {
        var diagram = Sketcher.Of(model);
        using var text = new StreamWriter(output, leaveOpen: true) { NewLine = "\n" };
        text.WriteLine("flowchart LR");
        foreach (var (i, part) in diagram.Parts.Index())
        {
            var (open, close) = Brackets(part.Shape);
            var label = part.Caption.Length == 0
                ? Escaped(part.Label.PadRight(1))
                : $"{Escaped(part.Label)}<br>{Escaped(part.Caption)}";
            text.WriteLine($"  n{i}{open}\"{label}\"{close}");
            if (part.Mechanism != Mechanism.None)
                text.WriteLine($"  style n{i} stroke:{Diagram.Colour(part.Mechanism)},stroke-width:2px");
        }

        foreach (var (from, to, isPipe) in diagram.Arrows) text.WriteLine($"  n{from} {(isPipe ? "==>" : "-.->")} n{to}");
    }

    // A label is read as Markdown and HTML, so all but letters and digits go as Mermaid's numbered entities.
    private static string Escaped(string text) => string.Concat(text.EnumerateRunes().Select(rune =>
        System.Text.Rune.IsLetterOrDigit(rune) || rune.Value == ' ' ? rune.ToString() : System.Text.Rune.IsControl(rune)
            ? " "
            : $"#{rune.Value};"));

    private static (string Open, string Close) Brackets(Shape shape) => shape switch
    {
        Shape.Stock => ("[", "]"),
        Shape.Level => ("(", ")"),
        Shape.Stage => ("[[", "]]"),
        Shape.Queue => ("[(", ")]"),
        Shape.Valve => ("{{", "}}"),
        Shape.Cloud => ("((", "))"),
        Shape.Event => (">", "]"),
        _ => ("([", "])"),
    };
}
