using PoissonPlatform.Host.Plugins;
using PoissonPlatform.Host.Runs;

namespace PoissonPlatform.Host.Clustering.Shipping;

/// <summary>
/// How a worker comes by the host's model: from its source or, if a study has rewritten it, from its description.
/// </summary>
/// <param name="Plugins">The versions to read and run it with.</param>
/// <param name="Hash">What it must come to.</param>
/// <param name="Source">Its source. Beside a description, it is the model that lends its C# code.</param>
/// <param name="Description">A rewritten model.</param>
internal sealed record Recipe(Pin[] Plugins, string Hash, Source? Source, byte[]? Description)
{
    /// <summary>Gives null for a model with code that came from no plugin's model.</summary>
    public static Recipe? Of(Model model, Pin[] plugins)
    {
        var hash = ModelHash.Of(model);
        if (Sources.Of(model) is { } source) return new(plugins, hash, source, null);
        var code = ModelDescription.CodeIn(model);
        if (code.Count == 0) return new(plugins, hash, null, ModelDescription.Write(model, []));
        foreach (var (lender, itsSource) in Sources.All)
        {
            if (ModelDescription.CodeIn(lender) is var lent && code.TrueForAll(lent.Contains))
                return new(plugins, hash, itsSource, ModelDescription.Write(model, lent));
        }

        return null;
    }

    public Model Follow(PluginLease lease)
    {
        var model = Source is null ? null : Source.File is { } file ? ModelSource.Read(file.Replay(), lease)
            : ModelSource.Named(Source.Name!, lease);
        if (Description is not null) model =
            ModelDescription.Read(Description, model is null ? [] : ModelDescription.CodeIn(model));
        return ModelHash.Of(model!) == Hash ? model! : throw new ModelException(
            $"The model '{model!.Name}' came out differently there. " +
            "A plugin must build the same model on every machine, every time.");
    }
}
