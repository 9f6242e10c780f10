namespace PoissonPlatform.Plugins.Importers.Pos;

/// <summary>The data files that a model names.</summary>
internal sealed class DataFiles(Func<string, ModelFile>? open)
{
    public double[] Array(FileSyntax file, Extent extent) => throw Refusal(file.Path, file.Place);

    public Table Table(string name, FileSyntax file, Extent extent, int ordinal) => throw Refusal(file.Path, file.Place);

    public ImmutableArray<Observation> Observations(CallSyntax call) => throw Refusal(((TextSyntax)call.Parts[0]).Text, call.Place);

    private ModelException Refusal(string path, Place place) =>
        new($"\"{path}\" cannot be read: {(open is null ? "this model may read no file" : "CSV is not supported")}.", place);
}
