using System.Reflection;
using PoissonPlatform.Kernel;

namespace PoissonPlatform.Plugins.Models.Tests;

/// <summary>Runs models with the built-in plugins, at seed 1.</summary>
internal static class Library
{
    public static PluginSet Plugins { get; } = PluginSet.From(
        Assembly.Load("PoissonPlatform.Plugins.Samplers"), Assembly.Load("PoissonPlatform.Plugins.Delays"), typeof(Sir).Assembly);

    public static Model Model(string name) => Plugins.Require<IModelPlugin>(name, "model").Build();

    public static RunResult Run(Model model, RunSettings settings) =>
        Simulation.Prepare(model, settings with { Seed = 1 }, Plugins).Run();

    public static RunResult Run(string name, long replications, Method? method =
        Method.Ssa, params (string Name, double Value)[] set) =>
        Run(Model(name), new RunSettings
        {
            Replications = replications,
            Method = method,
            Set = set.ToImmutableSortedDictionary(pair => pair.Name, pair => pair.Value),
        });
}
