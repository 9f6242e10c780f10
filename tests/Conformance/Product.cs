using System.Reflection;
using PoissonPlatform.Kernel;

namespace PoissonPlatform.Conformance;

/// <summary>The kernel as a library, with the built-in plugins.</summary>
internal static class Product
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    public static PluginSet Plugins { get; } = PluginSet.From(
        Assembly.Load("PoissonPlatform.Plugins.Samplers"),
        Assembly.Load("PoissonPlatform.Plugins.Delays"),
        Assembly.Load("PoissonPlatform.Plugins.Importers"));

    public static Model Read(string importer, string path) =>
        Plugins.Require<IImporter>(importer, "importer").Read(new ModelFile(Path.GetFileName(path), File.ReadAllBytes(path)));

    /// <summary>A model after it has been written in a format and read back.</summary>
    public static Model Converted(Model model, string format)
    {
        var file = new MemoryStream();
        Plugins.Require<IModelWriter>(format, "writer").Write(model, file);
        return Plugins.Require<IImporter>(format, "importer").Read(new ModelFile($"converted.{format}", file.ToArray()));
    }

    /// <summary>All that a model says but its name, as <c>.pos</c> text.</summary>
    public static string AsText(Model model)
    {
        var file = new MemoryStream();
        Plugins.Require<IModelWriter>("pos", "writer").Write(model with { Name = "model" }, file);
        return System.Text.Encoding.UTF8.GetString(file.ToArray());
    }

    /// <summary>Runs on one thread, with the seed 1 unless the settings give another.</summary>
    public static RunResult Run(Model model, RunSettings settings, IReplicationSink? sink = null)
    {
        using var patience = new CancellationTokenSource(Patience);
        return Simulation.Prepare(model, settings with { Seed = settings.Seed ?? 1, Threads = 1 }, Plugins)
            .Run(new RunControl { Sink = sink, Cancellation = patience.Token });
    }
}
