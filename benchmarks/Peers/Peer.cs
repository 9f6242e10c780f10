using PoissonPlatform.Benchmarks.Ratios;

namespace PoissonPlatform.Benchmarks.Peers;

/// <summary>Another tool, on the workloads that its users would give it.</summary>
/// <param name="Name">What selects it on the command line.</param>
/// <param name="Title">Its name in the table.</param>
/// <param name="Start">Checks that it is installed, and gives the way to run a workload some number of times.</param>
/// <param name="Cases">Its workloads, each with the replications of the first trial.</param>
internal sealed record Peer(
    string Name, string Title, Func<Bench, Func<string, long, Timing>> Start, params (Workload Workload, long Few)[] Cases)
    : IBenchmark
{
    // Debian's packages are for this interpreter, which need not be the first on the path.
    private static readonly string Python = File.Exists("/usr/bin/python3") ? "/usr/bin/python3" : "python3";

    private static readonly FigureTable Peers = new("peers", "Peer", "Time", "Over ours", "Replications", "Means");

    public static ImmutableArray<Peer> All { get; } =
    [
        new("gsl", "GSL", Gsl, (Workload.Siiir, 4000), (Workload.SirLarge, 200), (Workload.SirEvents, 200)),
        new("mathnet", "Math.NET", _ => MathNetModels.Run, (Workload.Siiir, 4000), (Workload.SirLarge, 200)),
        new("numba", "Numba", _ => Script("numba", "python3-numba"),
            (Workload.Siiir, 40_000), (Workload.SirLarge, 5000), (Workload.SirEvents, 3000)),
        new("numpy", "NumPy", _ => Script("numpy", "python3-numpy"),
            (Workload.Siiir, 20_000), (Workload.SirLarge, 4000), (Workload.SirEvents, 3000)),
        new("simpy", "SimPy", _ => Script("simpy", "python3-simpy3"), (Workload.Mm1, 1)),
        new("insight", "Insight Maker", _ => InsightMaker(), (Workload.Siiir, 60), (Workload.SirLarge, 20)),
    ];

    public FigureTable Table => Peers;

    public IEnumerable<Row> Run(Bench bench)
    {
        var run = Start(bench);
        foreach (var (workload, few) in Cases)
        {
            var theirs = run(workload.Name, few);
            if (theirs.Seconds < bench.Seconds / 3)
                theirs = run(workload.Name, (long)Math.Ceiling(bench.Seconds / 2 / theirs.Each));
            yield return new($"{Title}, `{workload.Name}`", Time(theirs.Each), Digits(theirs.Each / workload.Typical(bench).Each),
                $"{theirs.Replications:N0}", Means(theirs, workload.Reference(bench)));
        }
    }

    private static Func<string, long, Timing> Gsl(Bench bench)
    {
        Command.Require("`apt install libgsl-dev`", "gsl-config", "--version");
        return (workload, count) => bench.Native("Peers/with_gsl.cpp", workload, count, "-lgsl", "-lgslcblas");
    }

    private static Func<string, long, Timing> Script(string module, string package)
    {
        Command.Require($"`apt install {package}`", Python, "-c", $"import {module}");
        return Interpreted(Python, "-B", Bench.Source($"Peers/with_{module}.py"));
    }

    private static Func<string, long, Timing> InsightMaker()
    {
        const string Install = "Node.js and `npm install --prefix benchmarks/Peers`";
        Command.Require(Install, "node", "--check", Bench.Source("Peers/node_modules/simulation/src/api/Model.js"));
        return Interpreted("node", Bench.Source("Peers/with_insight_maker.js"));
    }

    private static Func<string, long, Timing> Interpreted(string program, params string[] script) =>
        (workload, count) => Timing.Parse(Command.Run(program, [.. script, workload, $"{count}"]).Output, count);
}
