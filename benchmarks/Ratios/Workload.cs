using PoissonPlatform.Benchmarks.Harness;

namespace PoissonPlatform.Benchmarks.Ratios;

/// <summary>A model typed as text against the same model by hand in C++: its seconds over ours, on one thread.</summary>
internal sealed record Workload(string Name, string Output, long Few, double WithAvx512, double WithAvx2) : IBenchmark
{
    public static ImmutableArray<Workload> All { get; } =
    [
        new("siiir", "size", 100_000, 8, 5) { SameMeanWith = ["--guard", "clamp"] },
        new("sir_large", "size", 10_000, 6, 3.5),
        new("sir_events", "size", 10_000, 10, 5),
        new("vilar", "R", 128, 10,
            5) { File = Bench.Published("biomodels/BIOMD0000000035.xml"), Options = ["--method", "ssa", "--until", "200"] },
        new("mm1", "wait", 8, 1.5, 1.5),
    ];

    private string? File { get; init; } = Bench.Model(Name);

    private string[] Options { get; init; } = [];

    /// <summary>The options under which our mean is the yardstick's, where the defaults are more accurate than it is.</summary>
    private string[]? SameMeanWith { get; init; }

    public IEnumerable<Row> Run(Bench bench)
    {
        if (File is null) return [Row.Skipped($"`{Name}`", "its SBML file is not beside the checkout")];
        var n = bench.Calibrate(replications => bench.Poisson(File, replications, null, Options), Few);
        var timings = bench.Alternate(() => bench.Native("yardstick.cpp", Name, n), () =>
            bench.Poisson(File, n, Output, Options));
        var (theirs, ours) = (timings[0], timings[1]);
        var alike = SameMeanWith is null ? ours : bench.Poisson(File, n, Output, SameMeanWith);
        var agree = Math.Abs(alike.Mean - theirs.Mean) <= 4 * alike.Sd * Math.Sqrt(2.0 / n);
        var from = $"{1e6 * theirs.Seconds / n:G4} µs against our {1e6 * ours.Seconds / n:G4} µs, over {n} replications; "
            + $"means {theirs.Mean:G6} and {alike.Mean:G6} {(agree ? "agree" : "DISAGREE")}";
        return [Row.AtLeast($"`{Name}`", theirs.Seconds / ours.Seconds, Machine.HasAvx512 ? WithAvx512 : WithAvx2, from)];
    }
}
