namespace PoissonPlatform.Host.Checkpoints;

/// <summary>A run in mid-course, as it is stored.</summary>
/// <param name="Build">The build of the kernel. Another may draw other numbers, or lay out a paused replication
/// otherwise.</param>
/// <param name="Origin">The model and the plugins.</param>
/// <param name="Settings">The settings, with the seed.</param>
/// <param name="Done">The finished replications.</param>
/// <param name="Tally">What they came to.</param>
/// <param name="Paused">The ranges that were paused, each with its running replication.</param>
internal sealed record RunCheckpoint(
    string Build, Provenance Origin, RunSettings Settings, Stretch[] Done, byte[] Tally, byte[][] Paused)
{
    public static string ThisBuild => typeof(Kernel.Simulation).Module.ModuleVersionId.ToString("N");
}
