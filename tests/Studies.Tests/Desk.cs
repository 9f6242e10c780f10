using System.Reflection;
using PoissonPlatform.Plugins.Importers;

namespace PoissonPlatform.Studies.Tests;

/// <summary>Does studies of model text with the built-in plugins. Unless a test says otherwise, the seed is 1.</summary>
internal static class Desk
{
    public static StudyContext Context { get; } = new(PluginSet.From(
        new[] { "Samplers", "Delays", "Models" }.Select(name => Assembly.Load($"PoissonPlatform.Plugins.{name}"))));

    public static TResult Of<TOptions, TResult>(
        this Study<TOptions, TResult> study, string text, RunSettings? settings = null, TOptions? options = null)
        where TOptions : class, new()
        where TResult : StudyResult =>
        study.Run(PosImporter.Parse(text), (settings ?? new()) with { Seed = settings?.Seed ?? 1 }, options ?? new(), Context);
}
