using PoissonPlatform.Plugins.Importers.Sbml;
using PoissonPlatform.Plugins.Importers.Xml;

namespace PoissonPlatform.Plugins.Importers;

/// <summary>Reads SBML: the core of levels 2 and 3, and the <c>distrib</c> package.</summary>
public sealed class SbmlImporter : IImporter
{
    public string Name => "sbml";

    public string Description => "SBML levels 2 and 3, with the distrib package.";

    public ImmutableArray<string> Extensions => [".xml", ".sbml"];

    public bool Recognises(ModelFile file) => XmlFile.RootName(file) == "sbml";

    public Model Read(ModelFile file)
    {
        var root = XmlFile.Load(file);
        Unsupported.Refuse(root);
        var warnings = Structure.Check(root);
        var tag = root.Child("model") ?? throw root.Mistake("The file holds no <model>.");
        return Translation.Of(tag, new Model(tag["id"] ?? Path.GetFileNameWithoutExtension(file.Name))
        {
            Description = tag["name"] ?? "",
            Method = Method.Ode,
            Warnings = warnings,
        });
    }
}
