namespace PoissonPlatform.Studies;

/// <summary>A study of one model: options in, a typed result out.</summary>
/// <typeparam name="TOptions">A record with a property for each option.</typeparam>
/// <typeparam name="TResult">A record whose public properties are its JSON.</typeparam>
public abstract class Study<TOptions, TResult> : IStudy
    where TOptions : class, new()
    where TResult : StudyResult
{
    private protected Study(string name, string description) => (Name, Description) = (name, description);

    /// <summary>Its verb.</summary>
    public string Name { get; }

    /// <summary>The question that it answers, in a sentence.</summary>
    public string Description { get; }

    ImmutableArray<string> IStudy.Examples => Examples;

    bool IStudy.TakesModel => true;

    ImmutableArray<string> IStudy.Settings => Settings;

    ImmutableArray<StudyOption> IStudy.Options => StudyOption.Of<TOptions>();

    internal abstract ImmutableArray<string> Examples { get; }

    internal virtual ImmutableArray<string> Settings => SettingKeys.Ensemble;

    /// <summary>Does the study. With no seed in the settings, one is chosen and reported.</summary>
    /// <exception cref="ModelException">The model, a setting or an option is wrong.</exception>
    /// <exception cref="SimulationException">A replication failed.</exception>
    public TResult Run(Model model, RunSettings settings, TOptions options, StudyContext context)
    {
        foreach (var option in StudyOption.Of<TOptions>()) option.Check(options);
        return StudyResult.Stamp(this, model.Name, settings, seeded => Investigate(model, seeded, options, context));
    }

    Func<StudyContext, Report> IStudy.Bind(Model? model, RunSettings settings, OptionWords words)
    {
        ArgumentNullException.ThrowIfNull(model);
        var options = words.Read<TOptions>();
        return context => Run(model, settings, options, context).ToReport();
    }

    /// <summary>The study itself. The settings have a seed, and the options are within their declared bounds.</summary>
    private protected abstract TResult Investigate(Model model, RunSettings settings, TOptions options, StudyContext context);
}
