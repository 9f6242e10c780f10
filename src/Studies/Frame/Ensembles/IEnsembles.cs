using PoissonPlatform.Kernel;

namespace PoissonPlatform.Studies;

/// <summary>Runs the ensembles of a study, here or elsewhere.</summary>
internal interface IEnsembles
{
    /// <summary>One outcome for each trial, in order, with the digits that <see cref="LocalEnsembles"/> gives.</summary>
    /// <param name="trials">They do not depend on each other.</param>
    /// <param name="context">The plugins, the cancellation, and the progress of all the trials together.</param>
    ImmutableArray<Outcome> Run(IReadOnlyList<Trial> trials, StudyContext context);
}

/// <summary>
/// A range of replications as plain data, so that it can be sent to another machine. Whatever else changes how it runs
/// belongs here as a property, for <see cref="Prepare"/> to act on.
/// </summary>
/// <param name="Model">The model.</param>
/// <param name="Settings">The settings, with a seed. They give the number of replications, and a design point as
/// <c>Set</c>.</param>
internal sealed record Trial(Model Model, RunSettings Settings)
{
    /// <summary>The number of the first replication.</summary>
    public long First { get; init; }

    /// <summary>Whether each replication's values are wanted too.</summary>
    public bool KeepsRows { get; init; }

    /// <summary>Whether each uniform number u becomes 1 - u, which gives each replication's antithetic twin.</summary>
    public bool Antithetic { get; init; }

    /// <summary>How its counts stay close to those of trials with other steps, if they must.</summary>
    public Steps.StepCoupling? StepCoupling { get; init; }

    /// <summary>Checks and plans it.</summary>
    public Simulation Prepare(PluginSet plugins)
    {
        if (Antithetic)
            plugins = plugins.With(new AntitheticGenerator(plugins.Require<IGenerator>(Settings.Generator, "generator")));
        if (StepCoupling is not null)
            plugins = plugins.With(StepCoupling.Around(plugins.Require<ISampler>(Settings.Sampler, "sampler")));
        return Simulation.Prepare(Model, Settings, plugins);
    }
}

/// <summary>What a trial came to.</summary>
/// <param name="Result">Its statistics.</param>
/// <param name="Tally">The same, ready to merge with other ranges.</param>
/// <param name="Rows">Its replications, if they were asked for.</param>
internal sealed record Outcome(RunResult Result, Tally Tally, Rows? Rows);
