namespace PoissonPlatform.Benchmarks.Ratios;

/// <summary>A model typed as text against the same model by hand in C++: its time over ours, on one thread.</summary>
/// <param name="Name">That of the model's file, and of the function in C++.</param>
/// <param name="About">What the model stresses.</param>
/// <param name="Output">The output whose mean the C++ prints.</param>
/// <param name="Few">The replications of the first trial.</param>
internal sealed record Workload(string Name, string About, string Output, long Few) : IBenchmark
{
    public static Workload Siiir { get; } = new("siiir", "small means", "size", 50_000) { Targets = (8, 5), Clamps = true };

    public static Workload SirLarge { get; } = new("sir_large", "large means", "size", 4096) { Targets = (12, 5) };

    public static Workload SirEvents { get; } = new("sir_events", "SSA, 2 flows", "size", 2048) { Targets = (10, 5) };

    public static Workload Vilar { get; } = new("vilar", "SSA, 16 flows", "R", 64)
    {
        Targets = (13, 7),
        Locate = () => Bench.RealModel("biomodels/BIOMD0000000035.xml"),
        Options = ["--method", "ssa", "--until", "200"],
    };

    public static Workload Mm1 { get; } = new("mm1", "a queue", "wait", 4) { Targets = (4, 4) };

    /// <summary>Those that have targets.</summary>
    public static ImmutableArray<Workload> Targeted { get; } =
    [
        Siiir, SirLarge, SirEvents, Vilar, Mm1,
        new("policy", "age groups, a table, `if` and `peak`", "worst", 64) { Targets = (6, 3.5), Clamps = true },
        new("hospital", "all five mechanisms", "size", 256)
        {
            Targets = (4, 2.5),

            // The yardstick reads the sliced rates at each slice's start. We follow the jumps inside it, to a mean 0.05% lower.
            AsByHand = text => text
                .Replace("beta * season(t) * S * I", "sample(beta * I, dt) * season(t) * S", StringComparison.Ordinal)
                .Replace("0.15 * I", "0.15 * sample(I, dt)", StringComparison.Ordinal),
        },
        new("forced", "SSA with a seasonal rate", "cases", 256) { Targets = (5, 3) },
        new("buffered", "a delay buffer", "size", 512) { Targets = (3, 2), IsInBaselines = true },
        new("workshop", "three queues in a row", "wait", 16) { Targets = (1, 1), IsInBaselines = true },
    ];

    /// <summary>Those with no target, which show whether the gains are general. Their C++ is in baselines.cpp.</summary>
    public static ImmutableArray<Workload> Further { get; } =
    [
        new("seir", "with births and deaths", "immune", 512) { Clamps = true },
        new("predator_prey", "SSA, 5 flows", "predators", 4096),
        new("grass_sheep", "a level and slices", "flock", 2048) { Clamps = true },
        new("ages", "16 groups that all meet", "size", 512) { Clamps = true },
        new("network", "four queues", "wait", 16),
        new("malaria", "hosts and vectors", "patients", 2048),
        new("gene", "SSA, 6 flows", "made", 2048),
        new("irradiated", "SBML by SSA, 16 flows and 2 timed events", "mRNA", 256)
        {
            Locate = () => Bench.Source("models/irradiated.xml"),
            Options = ["--method", "ssa", "--until", "600"],
        },
    ];

    public FigureTable Table => Targets is null ? FigureTable.Further : FigureTable.Ratios;

    public string Model => Locate?.Invoke() ?? Bench.Model(Name);

    public string Title => $"`{Name}`: {About}";

    public string[] Options { get; private init; } = [];

    private (double Avx512, double Avx2)? Targets { get; init; }

    /// <summary>Finds a model that is not a <c>.pos</c> file of ours.</summary>
    private Func<string>? Locate { get; init; }

    private bool IsInBaselines { get; init; }

    /// <summary>Whether code by hand has another mean than our default guard, because it cuts counts down to the stock.</summary>
    private bool Clamps { get; init; }

    /// <summary>Rewrites the model to make an approximation that the code by hand makes.</summary>
    private Func<string, string>? AsByHand { get; init; }

    public Timing Ours(Bench bench, long replications, params string[] options) =>
        bench.Poisson.Run(Model, replications, Output, [.. Options, .. options]);

    public Timing Theirs(Bench bench, long replications) =>
        bench.Native(Targets is null || IsInBaselines ? "baselines.cpp" : "yardstick.cpp", Name, replications);

    /// <summary>The replications that take us <see cref="Bench.Seconds"/>.</summary>
    public long Enough(Bench bench) => bench.Once($"{Name} count", () => bench.Calibrate(count => Ours(bench, count), Few));

    /// <summary>Our time: the median of the rounds if they have run, or else that of one run.</summary>
    public Timing Typical(Bench bench) => bench.Once($"{Name} time", () => Ours(bench, Enough(bench)));

    /// <summary>A run of ours whose mean is to be that of code by hand.</summary>
    public Timing Reference(Bench bench) =>
        Clamps ? bench.Once($"{Name} mean", () => Ours(bench, Enough(bench) / 2, "--guard", "clamp"))
        : AsByHand is not null ? bench.Once($"{Name} mean", () => RunRewritten(bench, AsByHand))
        : Typical(bench);

    public IEnumerable<Row> Run(Bench bench)
    {
        // Against a target the C++ runs our number of replications. Otherwise it runs fewer, to keep the command short.
        var n = Enough(bench);
        var theirs = Targets is null ? bench.Calibrate(count => Theirs(bench, count), Few / 8, share: 0.4) : n;
        var t = bench.Alternate(() => Theirs(bench, theirs), () => Ours(bench, n), rounds: Targets is null ? 3 : 5);
        bench.Once($"{Name} time", () => t.Second);
        string[] target = (Machine.HasAvx512 ? Targets?.Avx512 : Targets?.Avx2) is { } least
            ? [Verdict(least, t.Ratio >= least)]
            : [];
        yield return new(Title,
            [Digits(t.Ratio), t.Range, .. target, Time(t.First.Each), Time(t.Second.Each), Means(t.First, Reference(bench))]);
    }

    private Timing RunRewritten(Bench bench, Func<string, string> rewrite)
    {
        var file = Path.Combine(Bench.Scratch, $"{Name}_as_by_hand.pos");
        File.WriteAllText(file, rewrite(File.ReadAllText(Model)));
        return bench.Poisson.Run(file, Enough(bench), Output, Options);
    }
}
