namespace PoissonPlatform.Studies;

/// <summary>A study of one model: options in, a typed result out.</summary>
/// <typeparam name="TOptions">A record whose properties carry <see cref="OptionAttribute"/>.</typeparam>
/// <typeparam name="TResult">A record whose public properties are its JSON.</typeparam>
/// <param name="name">Its verb.</param>
/// <param name="description">The question that it answers.</param>
public abstract class Study<TOptions, TResult>(string name, string description) : IStudy
    where TOptions : class, new()
    where TResult : StudyResult
{
    /// <inheritdoc/>
    public string Name => name;

    /// <inheritdoc/>
    public string Description => description;

    /// <inheritdoc/>
    public abstract ImmutableArray<string> Examples { get; }

    /// <inheritdoc/>
    public bool TakesModel => true;

    /// <inheritdoc/>
    public virtual ImmutableArray<string> Settings => SettingKeys.Ensemble;

    /// <inheritdoc/>
    public ImmutableArray<StudyOption> Options => StudyOption.Of<TOptions>();

    /// <summary>Does the study. With no seed in the settings, one is chosen and reported.</summary>
    /// <exception cref="ModelException">The model, a setting or an option is wrong.</exception>
    /// <exception cref="SimulationException">A replication failed.</exception>
    public TResult Run(Model model, RunSettings settings, TOptions options, StudyContext context)
    {
        foreach (var option in Options) option.Check(options);
        return StudyResult.Stamp(this, model.Name, settings, seeded => Investigate(model, seeded, options, context));
    }

    /// <inheritdoc/>
    public Func<StudyContext, Report> Bind(Model? model, RunSettings settings, OptionWords words)
    {
        ArgumentNullException.ThrowIfNull(model);
        var options = words.Read<TOptions>();
        return context => Run(model, settings, options, context).ToReport();
    }

    /// <summary>The study itself. The settings have a seed, and the options are within their declared bounds.</summary>
    protected abstract TResult Investigate(Model model, RunSettings settings, TOptions options, StudyContext context);
}
