using System.Text;
using PoissonPlatform.Plugins.Importers.Pos;

namespace PoissonPlatform.Plugins.Importers;

/// <summary>Writes any model in Poisson's own language, so that reading it back gives the same model.</summary>
public sealed class PosWriter : IModelWriter
{
    public string Name => "pos";

    public string Description => "Poisson's own model language.";

    public ImmutableArray<string> Extensions => [".pos"];

    /// <summary>The text of a model, or a <see cref="ModelException"/> that names what no file can hold.</summary>
    public static string Text(Model model)
    {
        Unwritable.Refuse(model);
        var paragraphs = new StatementText(model).Paragraphs().Select(lines => string.Concat(lines.Select(line => line + "\n")));
        return string.Join('\n', paragraphs.Where(paragraph => paragraph.Length > 0));
    }

    public void Write(Model model, Stream output) => output.Write(Encoding.UTF8.GetBytes(Text(model)));
}
