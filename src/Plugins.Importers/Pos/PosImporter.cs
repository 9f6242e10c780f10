using PoissonPlatform.Plugins.Importers.Pos;

namespace PoissonPlatform.Plugins.Importers;

/// <summary>Reads Poisson's own model language.</summary>
public sealed class PosImporter : IImporter
{
    public string Name => "pos";

    public string Description => "Poisson's own model language.";

    public ImmutableArray<string> Extensions => [".pos"];

    /// <summary>Reads a model from text. It can name no data file, and its messages call it <c>NAME.pos</c>.</summary>
    public static Model Parse(string text, string name = "model") =>
        text.Length > Limits.FileBytes
            ? throw new ModelException($"The text is longer than the limit on file size, {Limits.FileBytes >> 20} MB.")
            : Read(text, name, name + ".pos", open: null);

    public Model Read(ModelFile file) =>
        Read(TextFile.Decode(file), Path.GetFileNameWithoutExtension(file.Name), file.Name, file.Open);

    public bool Recognises(ModelFile file)
    {
        try
        {
            return StatementSplitter.Split(TextFile.Decode(file), file.Name).FirstOrDefault() is { } first
                && StatementSplitter.LooksLikeStatement(first);
        }
        catch (ModelException)
        {
            return false;
        }
    }

    private static Model Read(string text, string name, string file, Func<string, ModelFile>? open)
    {
        var model = new Model(name) { Description = LeadingComment(text) };
        return new Expander(Script.Parse(text, file), new DataFiles(open)).Expand(model);
    }

    private static string LeadingComment(string text) => string.Join('\n', TextFile.Lines(text.TrimStart('\uFEFF'))
        .Select(line => line.Replace('\u00A0', ' ').Trim())
        .SkipWhile(line => line.Length == 0).TakeWhile(line => line.StartsWith('#'))
        .Select(line => line[(line.Length > 1 && char.IsWhiteSpace(line[1]) ? 2 : 1)..])).Trim();
}
