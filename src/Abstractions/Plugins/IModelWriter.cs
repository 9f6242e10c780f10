namespace PoissonPlatform;

/// <summary>Writes the model description in a file format.</summary>
public interface IModelWriter : IPlugin
{
    /// <summary>The endings of its files, in lower case with the dot.</summary>
    ImmutableArray<string> Extensions { get; }

    /// <summary>
    /// Writes a model and leaves the stream open. If the format cannot hold some part, it writes nothing and throws a
    /// <see cref="ModelException"/> that names the part.
    /// </summary>
    void Write(Model model, Stream output);
}
