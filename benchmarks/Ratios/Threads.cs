using PoissonPlatform.Benchmarks.Harness;

namespace PoissonPlatform.Benchmarks.Ratios;

/// <summary>What a second thread gains.</summary>
internal sealed class Threads : IBenchmark
{
    public string Name => "threads";

    public IEnumerable<Row> Run(Bench bench)
    {
        var model = Bench.Model("siiir");
        var n = bench.Calibrate(replications => bench.Poisson(model, replications, null, "--threads", "2"), 200_000);
        var t = bench.Alternate(() => bench.Poisson(model, n), () => bench.Poisson(model, n, null, "--threads", "2"));
        yield return Row.AtLeast("Two threads against one", t[0].Seconds / t[1].Seconds, 1.85,
            $"`siiir`: {t[0].Seconds:G3} s and {t[1].Seconds:G3} s");
    }
}
