namespace PoissonPlatform;

/// <summary>Reads a file format into the model description.</summary>
public interface IImporter : IPlugin
{
    /// <summary>The endings of its files, in lower case with the dot.</summary>
    ImmutableArray<string> Extensions { get; }

    /// <summary>Reads a model, or throws <see cref="ModelException"/> with the place of the mistake.</summary>
    Model Read(ModelFile file);

    /// <summary>Whether the content is of its format. This settles an ending that several importers or none claim.</summary>
    bool Recognises(ModelFile file) => false;
}

/// <summary>A file to import.</summary>
/// <param name="Name">Its name or path, as messages should show it.</param>
/// <param name="Content">Its bytes.</param>
public sealed record ModelFile(string Name, ReadOnlyMemory<byte> Content)
{
    /// <summary>
    /// Opens a data file that the model names, or throws <see cref="IOException"/>.
    /// It is null where the model may read no file, as over HTTP.
    /// </summary>
    public Func<string, ModelFile>? Open { get; init; }
}
