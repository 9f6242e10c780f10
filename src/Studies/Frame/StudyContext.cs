using PoissonPlatform.Kernel;

namespace PoissonPlatform.Studies;

/// <summary>What a study works with. Only the plugins can change a result.</summary>
/// <param name="Plugins">The samplers, distributions and the rest.</param>
public sealed record StudyContext(PluginSet Plugins)
{
    /// <summary>Where ensembles run.</summary>
    internal IEnsembles Ensembles { get; init; } = new LocalEnsembles();

    /// <summary>Stops the study promptly.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>Hears the share of the work that is done, from any thread.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>The context of the part of the work that lies between two shares of it.</summary>
    internal StudyContext Part(double from, double to) =>
        Progress is null ? this : this with { Progress = new PartProgress(Progress, from, to) };

    /// <summary>Reports progress, and throws if the study has been cancelled.</summary>
    internal void Reached(double share)
    {
        Cancellation.ThrowIfCancellationRequested();
        Progress?.Report(Math.Clamp(share, 0, 1));
    }

    /// <summary>Checks and plans a model here, to learn its shape and its filled-in settings.</summary>
    internal Simulation Prepare(Model model, RunSettings settings) => Simulation.Prepare(model, settings, Plugins);

    /// <summary>Runs one ensemble.</summary>
    internal Outcome Run(Trial trial) => Run([trial])[0];

    /// <summary>
    /// Runs ensembles that do not depend on each other. Hand over all that are known, so they can be spread out.
    /// </summary>
    internal ImmutableArray<Outcome> Run(IReadOnlyList<Trial> trials) => Ensembles.Run(trials, this);

    private sealed class PartProgress(IProgress<double> whole, double from, double to) : IProgress<double>
    {
        public void Report(double value) => whole.Report(from + value * (to - from));
    }
}
