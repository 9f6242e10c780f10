namespace PoissonPlatform.Studies;

/// <summary>A study as a host sees it: it describes its options, takes them as words, and gives a report.</summary>
internal interface IStudy
{
    /// <summary>Its verb.</summary>
    string Name { get; }

    /// <summary>The question that it answers, in a sentence.</summary>
    string Description { get; }

    /// <summary>Command lines for its help, each without the leading <c>poisson</c>.</summary>
    ImmutableArray<string> Examples { get; }

    /// <summary>Whether it is about a model that the user names.</summary>
    bool TakesModel { get; }

    /// <summary>The <see cref="SettingKeys"/> that make sense for it.</summary>
    ImmutableArray<string> Settings { get; }

    /// <summary>Its own options.</summary>
    ImmutableArray<StudyOption> Options { get; }

    /// <summary>Reads the options at once, and gives the work, which may be done later.</summary>
    /// <exception cref="ModelException">An option is wrong.</exception>
    Func<StudyContext, Report> Bind(Model? model, RunSettings settings, OptionWords words);
}

/// <summary>The settings of a run, by the names that the command line and JSON give them.</summary>
internal static class SettingKeys
{
    /// <summary>What shapes an ensemble whose series are not wanted.</summary>
    public static ImmutableArray<string> Ensemble { get; } =
    [
        "replications", "seed", "method", "dt", "until", "set", "guard", "integrator", "rtol", "atol", "continuous", "sampler",
        "generator", "threads",
    ];

    /// <summary>The same with a grid of times.</summary>
    public static ImmutableArray<string> WithSeries { get; } = [.. Ensemble, "every", "record"];
}
