namespace PoissonPlatform.Plugins.Models;

/// <summary>A model of the library. Each has a twin of the same name in <c>examples</c>.</summary>
public abstract class LibraryModel : IModelPlugin
{
    private readonly string source;

    private protected LibraryModel(string name, string description, string source) =>
        (Name, Description, this.source) = (name, description, source);

    /// <inheritdoc/>
    public string Name { get; }

    /// <inheritdoc/>
    public string Description { get; }

    /// <inheritdoc/>
    public Model Build()
    {
        var model = new ModelBuilder(Name) { Description = Description, Source = source };
        Declare(model);
        return model.Build();
    }

    private protected abstract void Declare(ModelBuilder m);
}
