using System.Text;
using System.Xml;
using PoissonPlatform.Plugins.Importers.Sbml;

namespace PoissonPlatform.Plugins.Importers;

/// <summary>Writes a model as SBML level 3 version 2, if SBML can hold it.</summary>
public sealed class SbmlWriter : IModelWriter
{
    public string Name => "sbml";

    public string Description => "SBML level 3 version 2, with the distrib package.";

    public ImmutableArray<string> Extensions => [".xml", ".sbml"];

    public void Write(Model model, Stream output)
    {
        Unholdable.Refuse(model);
        var fresh = new FreshNames(model.Declarations.Select(declaration => declaration.Name));
        model = FollowingParameters.AsFormulas(model);
        model = PlainEvents.Of(model, fresh);
        model = PlainMath.Of(model, fresh);
        var document = new Document(model).Root();

        using var writer = XmlWriter.Create(
            output, new() { Encoding = new UTF8Encoding(false), Indent = true, NewLineChars = "\n" });
        document.Save(writer);
    }
}
