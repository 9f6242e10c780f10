namespace PoissonPlatform.Benchmarks.Harness;

/// <summary>Builds the programs under test, sizes their work, and runs them in turns.</summary>
internal sealed class Bench(bool quick, string? program)
{
    private readonly Lazy<PublishedProgram> poisson = new(() => new(program ?? Publish()));
    private readonly Dictionary<string, object> kept = [];

    public static string Root { get; } = FindRoot();

    public static string Scratch { get; } = Directory.CreateDirectory(Path.Combine(Root, "artifacts", "benchmarks")).FullName;

    public PublishedProgram Poisson => poisson.Value;

    public bool IsQuick => quick;

    /// <summary>How long a run of ours should last, so that compiling the model weighs little.</summary>
    public double Seconds => quick ? 0.7 : 2;

    public static string Source(string name) => Path.Combine(Root, "benchmarks", name);

    public static string Model(string name) => Source($"models/{name}.pos");

    /// <summary>A model among the public suites beside the checkout.</summary>
    public static string RealModel(string path) =>
        Path.Combine(Root, "..", "shared", "data", "real-models", path) is var file && File.Exists(file)
            ? file
            : throw new NotInstalledException($"it needs `../shared/data/real-models/{path}` beside the checkout");

    public static void RequireCompiler() => Command.Require("`apt install g++`", "g++", "--version");

    /// <summary>Compiles a C++ file of this folder, and gives the program.</summary>
    public static string Compile(string source, params string[] libraries)
    {
        var built = Path.Combine(Scratch, Path.GetFileNameWithoutExtension(source));
        Command.Run("g++", ["-O3", "-march=native", "-o", built, Source(source), .. libraries]);
        return built;
    }

    /// <summary>Runs a C++ file that takes a workload and a number of replications.</summary>
    public Timing Native(string source, string workload, long replications, params string[] libraries)
    {
        var built = Once(source, () =>
        {
            RequireCompiler();
            return Compile(source, libraries);
        });
        return Timing.Parse(Command.Run(built, [workload, $"{replications}"]).Output, replications);
    }

    /// <summary>What several benchmarks need is made for the first, and kept.</summary>
    public T Once<T>(string key, Func<T> make) where T : notnull =>
        (T)(kept.TryGetValue(key, out var made) ? made : kept[key] = make());

    public Comparison Alternate(Func<Timing> first, Func<Timing> second, int rounds = 5) =>
        new([.. Enumerable.Range(0, quick ? Math.Min(3, rounds) : rounds).Select(_ => (first(), second()))]);

    /// <summary>The replications that take a little more than a share of <see cref="Seconds"/>.</summary>
    public long Calibrate(Func<long, Timing> run, long few, double share = 1)
    {
        var (wanted, last) = (1.08 * share * Seconds, run(few));
        while (last.Seconds < wanted)
        {
            // The line through two trials leaves out the fixed cost. It is trusted once the second is long enough.
            var next = run((long)Math.Ceiling(last.Replications * Math.Clamp(0.7 * wanted / last.Seconds, 2, 30)));
            var each = Math.Max((next.Seconds - last.Seconds) / (next.Replications - last.Replications), next.Each / 2);
            if (next.Seconds > wanted / 2.5 && next.Seconds > 1.7 * last.Seconds)
                return Math.Max(few, next.Replications + (long)Math.Ceiling((wanted - next.Seconds) / Math.Min(each, next.Each)));
            last = next;
        }

        return last.Replications;
    }

    private static string Publish()
    {
        var folder = Path.Combine(Scratch, "published");
        Command.Run("dotnet",
            ["publish", Path.Combine(Root, "src", "Host"), "-c", "Release", "-o", folder, "--disable-build-servers",
                "-p:RunAnalyzers=false"]);
        return Path.Combine(folder, "poisson");
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "PoissonPlatform.sln")))
            folder = folder.Parent ?? throw new InvalidOperationException("The benchmarks must run inside a checkout.");
        return folder.FullName;
    }
}
