namespace PoissonPlatform;

/// <summary>How to run a model. What is left null falls to the model's own statements, then to the defaults.</summary>
public sealed record RunSettings
{
    /// <summary>How many replications. The default is 10,000, or 1 if nothing in the run is random.</summary>
    public long? Replications { get; init; }

    /// <summary>The seed. With none, one is chosen and reported.</summary>
    public ulong? Seed { get; init; }

    /// <summary>Overrides the model's <c>by</c> clauses.</summary>
    public Method? Method { get; init; }

    /// <summary>The step.</summary>
    public double? Dt { get; init; }

    /// <summary>The end time.</summary>
    public double? Until { get; init; }

    /// <summary>New values for parameters or start values. An array's name sets every element.</summary>
    public ImmutableSortedDictionary<string, double> Set { get; init; } =
        ImmutableSortedDictionary.Create<string, double>(StringComparer.Ordinal);

    /// <summary>The spacing of the grid on which series are recorded, both ends included.</summary>
    public double? Every { get; init; }

    /// <summary>What to record. The default is the states; <c>all</c> adds every parameter, formula and flow rate.</summary>
    public ImmutableArray<string> Record { get; init; } = [];

    /// <summary>Whether series get quantiles too, at a cost in time and memory.</summary>
    public bool Bands { get; init; }

    /// <summary>What keeps a sliced flow from overdrawing its source.</summary>
    public Guard Guard { get; init; }

    /// <summary>The SSA's algorithm. The default follows the number of flows and <see cref="Coupled"/>.</summary>
    public SsaAlgorithm? Ssa { get; init; }

    /// <summary>How levels are integrated.</summary>
    public Integrator? Integrator { get; init; }

    /// <summary>The integrator's relative tolerance.</summary>
    public double? RelativeTolerance { get; init; }

    /// <summary>The integrator's absolute tolerance.</summary>
    public double? AbsoluteTolerance { get; init; }

    /// <summary>Imported quantities that stay levels under a random method.</summary>
    public ImmutableArray<string> Continuous { get; init; } = [];

    /// <summary>
    /// Gives every SSA flow its own stream, so that scenarios with one seed stay closely coupled. It is slower.
    /// </summary>
    public bool Coupled { get; init; }

    /// <summary>The name of the sampler.</summary>
    public string Sampler { get; init; } = "exact";

    /// <summary>The name of the generator.</summary>
    public string Generator { get; init; } = "xoroshiro128+";

    /// <summary>How many threads. The default is one for each core. It changes no result.</summary>
    public int? Threads { get; init; }
}
