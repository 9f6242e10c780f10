using PoissonPlatform.Benchmarks.Harness;

namespace PoissonPlatform.Benchmarks.Ratios;

/// <summary>Time and peak memory at ten million replications, against one million.</summary>
internal sealed class TenfoldReplications : IBenchmark
{
    public string Name => "memory";

    public IEnumerable<Row> Run(Bench bench)
    {
        Command Run(string n) =>
            Command.Run(bench.Program, ["run", Bench.Model("siiir"), "-n", n, "--seed", "1", "--json"], watchMemory: true);
        var (few, many) = (Run("1000000"), Run("10000000"));
        yield return Row.AtMost("Peak MB at ten million replications", many.PeakMegabytes, 200,
            $"{few.PeakMegabytes:0} MB at one million");
        yield return Row.AtMost("Time of ten times the replications", many.Seconds / few.Seconds, 10.5,
            $"{many.Seconds:G3} s and {few.Seconds:G3} s");
    }
}
