using PoissonPlatform.Plugins.Importers.StockAndFlow;
using PoissonPlatform.Plugins.Importers.Xmile;
using PoissonPlatform.Plugins.Importers.Xml;

namespace PoissonPlatform.Plugins.Importers;

/// <summary>Reads XMILE, the interchange format of system dynamics, which Stella saves as <c>.stmx</c>.</summary>
public sealed class XmileImporter : IImporter
{
    public string Name => "xmile";

    public string Description => "XMILE 1.0 and Stella models.";

    public ImmutableArray<string> Extensions => [".xmile", ".stmx", ".itmx"];

    public bool Recognises(ModelFile file) => XmlFile.RootName(file) == "xmile";

    public Model Read(ModelFile file)
    {
        var root = XmlFile.Load(file);
        Xmile.Unsupported.RefuseInFile(root);
        var main = MainModel(root);
        var reading = new XmileFile(root, main);
        reading.Define(reading.Declare(main, "", null));
        reading.Plumbing.Check();
        return ModelAssembly.Of(
            reading.Sketch, Path.GetFileNameWithoutExtension(file.Name), reading.Plumbing.Conveyors, namesReadLimited: true);
    }

    // The outermost model has no name, or else is the first that no module uses.
    private static Tag MainModel(Tag root)
    {
        var used = root.Walk().Where(tag => tag.Name == "module").Select(tag => Identifier.Key(tag["name"] ?? "")).ToHashSet();
        return root.All("model")
            .MinBy(model => string.IsNullOrEmpty(model["name"]) ? 0 : used.Contains(Identifier.Key(model["name"]!)) ? 2 : 1)
            ?? throw root.Mistake("The file holds no <model>.");
    }
}
