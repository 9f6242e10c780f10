using PoissonPlatform.Plugins.Importers.InsightMaker;
using PoissonPlatform.Plugins.Importers.Xml;

namespace PoissonPlatform.Plugins.Importers;

/// <summary>Reads the stock-and-flow models of Insight Maker, and of StochSD, which grew from it.</summary>
public sealed class InsightMakerImporter : IImporter
{
    private const string RootName = "InsightMakerModel";

    public string Name => "insightmaker";

    public string Description => "StochSD and Insight Maker models.";

    public ImmutableArray<string> Extensions => [".ssd", ".insightmaker"];

    public bool Recognises(ModelFile file) => RootName.Equals(XmlFile.RootName(file), StringComparison.OrdinalIgnoreCase);

    public Model Read(ModelFile file)
    {
        var top = XmlFile.Load(file);
        if (!RootName.Equals(top.Name, StringComparison.OrdinalIgnoreCase))
            throw top.Mistake($"This is not a StochSD or Insight Maker file: it begins with <{top.FullName}>, not <{RootName}>.");
        var root = top.Walk().FirstOrDefault(tag => tag.Name == "root") ?? throw top.Mistake("The file holds no <root>.");
        var isStochSd = file.Name.EndsWith(".ssd", StringComparison.OrdinalIgnoreCase) || root.Children.Any(IsStochSds);
        return new InsightFile(root, isStochSd).Assemble(Path.GetFileNameWithoutExtension(file.Name));
    }

    // Older StochSD saved under Insight Maker's ending, but with elements and attributes of its own.
    private static bool IsStochSds(Tag tag) =>
        tag.Name is "TextArea" or "Numberbox" or "Table" or "TimePlot" or "XyPlot" or "Diagram" or "ComparePlot" or "HistoPlot"
        || tag["RotateName"] is not null || tag["isConstant"] is not null;
}
