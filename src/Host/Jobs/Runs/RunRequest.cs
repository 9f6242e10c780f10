using System.ComponentModel;
using System.Text.Json.Serialization;
using PoissonPlatform.Host.Checkpoints;
using PoissonPlatform.Kernel;

namespace PoissonPlatform.Host.Jobs.Runs;

/// <summary>A model and its settings, under the names that the command line and a result's <c>settings</c> use.</summary>
internal record RunRequest : ModelRequest
{
    private const double MostReplications = 1e12;

    [Description("A whole number. The default is 10000, or 1 if nothing is random.")]
    public double? Replications { get; init; }

    [Description("Goes on until each interval is this narrow, such as 0.5, 1% or size=1%. Replications is then the most.")]
    public string[]? Precision { get; init; }

    [Description("With none, one is chosen and reported."), JsonNumberHandling(JsonNumberHandling.AllowReadingFromString)]
    public ulong? Seed { get; init; }

    [Description("Overrides the model's 'by' clauses.")]
    public Method? Method { get; init; }

    [Description("The time step.")]
    public double? Dt { get; init; }

    [Description("The end time.")]
    public double? Until { get; init; }

    [Description("Records series on a grid with this spacing.")]
    public double? Every { get; init; }

    [Description("New values for parameters or start values, by name.")]
    public Dictionary<string, double>? Set { get; init; }

    [Description("What to record on the grid. The default is the states; 'all' adds parameters, formulas and rates.")]
    public string[]? Record { get; init; }

    [Description("Gives the series quantiles too.")]
    public bool? Bands { get; init; }

    public Guard? Guard { get; init; }

    [Description("The SSA's algorithm. The default follows the number of flows.")]
    public SsaAlgorithm? Ssa { get; init; }

    public Integrator? Integrator { get; init; }

    public double? Rtol { get; init; }

    public double? Atol { get; init; }

    [Description("Imported quantities that stay levels under a random method.")]
    public string[]? Continuous { get; init; }

    [Description("Gives every SSA flow its own stream.")]
    public bool? Coupled { get; init; }

    public string? Sampler { get; init; }

    public string? Generator { get; init; }

    [Description("At most the host's cores are used. It changes no result.")]
    public int? Threads { get; init; }

    [Description("False leaves out the deterministic values that stand beside the means.")]
    public bool? Deterministic { get; init; }

    public RunSettings Settings(PluginSet plugins)
    {
        Check(plugins);
        var defaults = new RunSettings();
        return new()
        {
            Replications = (long?)Replications,
            Seed = Seed,
            Method = Method,
            Dt = Dt,
            Until = Until,
            Every = Every,
            Set = defaults.Set.SetItems(Set ?? []),
            Record = [.. Record ?? []],
            Bands = Bands ?? false,
            Guard = Guard ?? defaults.Guard,
            Ssa = Ssa,
            Integrator = Integrator,
            RelativeTolerance = Rtol,
            AbsoluteTolerance = Atol,
            Continuous = [.. Continuous ?? []],
            Coupled = Coupled ?? false,
            Sampler = Sampler ?? defaults.Sampler,
            Generator = Generator ?? defaults.Generator,
            Threads = Threads is { } threads ? Math.Min(threads, Environment.ProcessorCount) : null,
        };
    }

    /// <summary>Plans the run. A mistake that has no place in the model is laid at the field that it speaks of.</summary>
    public Simulation Prepare(RunOrder order)
    {
        try
        {
            return Simulation.Prepare(order.Model, Settings(order.Lease.Plugins), order.Lease.Plugins);
        }
        catch (ModelException mistake) when (mistake.Problems is [{ Place: null, Cause: var cause }] && Blame(cause) is { } field)
        {
            throw RequestException.At(field, cause);
        }
    }

    private static void Require(bool holds, string field, string cause)
    {
        if (!holds) throw RequestException.At(field, cause);
    }

    private void Check(PluginSet plugins)
    {
        const string Positive = "it must be above 0.", NeedsGrid = "it needs a grid of times. Add every.";
        Require(Replications is not { } n || (n is >= 1 and <= MostReplications && double.IsInteger(n)),
            "replications", "it must be a whole number from 1 to 1e12.");
        Require(Dt is null or > 0, "dt", Positive);
        Require(Every is null or > 0, "every", Positive);
        Require(Rtol is null or (> 0 and < 1), "rtol", "it must be above 0 and below 1.");
        Require(Atol is null or > 0, "atol", Positive);
        Require(Threads is null or > 0, "threads", Positive);
        Require(Every is not null || Bands != true, "bands", NeedsGrid);
        Require(Every is not null || Record is null or [], "record", NeedsGrid);
        Require(Sampler is null || plugins.Find<ISampler>(Sampler) is not null, "sampler", OneOf(plugins.All<ISampler>()));
        Require(Generator is null || plugins.Find<IGenerator>(Generator) is not null, "generator",
            OneOf(plugins.All<IGenerator>()));

        static string OneOf(IEnumerable<IPlugin> loaded) =>
            $"it must be one of {string.Join(", ", loaded.Select(plugin => plugin.Name))}.";
    }

    private string? Blame(string cause)
    {
        bool Says(string words) => cause.Contains(words, StringComparison.Ordinal);
        bool Names(IEnumerable<string>? names) => names?.Any(name => Says($"'{name}'")) == true;
        return Names(Set?.Keys) ? "set" : Names(Record) ? "record" : Names(Continuous) ? "continuous"
            : Says("--every") ? "every" : Says("--until") || Says("The end time") ? "until" : Says("The step") ? "dt" : null;
    }
}
