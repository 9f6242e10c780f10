using System.Diagnostics;
using System.Reflection;
using PoissonPlatform.Kernel;
using PoissonPlatform.Plugins.Importers;

namespace PoissonPlatform.Benchmarks.Harness;

/// <summary>The kernel and its plugins in this process, for what is too short to time from outside.</summary>
internal static class Library
{
    public static PluginSet Plugins { get; } =
        PluginSet.From(Assembly.Load("PoissonPlatform.Plugins.Samplers"), Assembly.Load("PoissonPlatform.Plugins.Delays"));

    public static Simulation Prepare(string text, RunSettings settings) =>
        Simulation.Prepare(PosImporter.Parse(text), settings with { Seed = 1, Threads = 1 }, Plugins);

    public static double Seconds(Action work)
    {
        var began = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(began).TotalSeconds;
    }
}
