using PoissonPlatform.Kernel;

namespace PoissonPlatform.Host.Runs;

/// <summary>Checks a model that is not about to run. It may leave its end time to the run, and still be valid.</summary>
internal static class ModelCheck
{
    /// <summary>For <see cref="Plugins.CatalogOptions.CheckModel"/>.</summary>
    public static void WithDefaults(Model model, PluginSet plugins) => Prepare(model, new(), plugins);

    public static (Simulation Simulation, bool NeedsEnd) Prepare(Model model, RunSettings settings, PluginSet plugins)
    {
        try
        {
            return (Simulation.Prepare(model, settings, plugins), false);
        }
        catch (ModelException) when (model.Time.End is null && settings.Until is null)
        {
            return (Simulation.Prepare(model with { Time = model.Time with { End = model.Time.Start + 1 } }, settings, plugins),
                true);
        }
    }
}
