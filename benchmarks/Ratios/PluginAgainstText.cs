using PoissonPlatform.Benchmarks.Harness;

namespace PoissonPlatform.Benchmarks.Ratios;

/// <summary>The time of a model built in C#, over that of the same model as text.</summary>
internal sealed class PluginAgainstText : IBenchmark
{
    public string Name => "plugin";

    public IEnumerable<Row> Run(Bench bench)
    {
        var text = Bench.Model("siiir");
        var n = bench.Calibrate(replications => bench.Poisson(text, replications), 100_000);
        var t = bench.Alternate(() => bench.Poisson("siiir", n), () => bench.Poisson(text, n));
        yield return Row.AtMost("A C# model against its text", t[0].Seconds / t[1].Seconds, 1.05,
            $"`siiir`: {t[0].Seconds:G3} s and {t[1].Seconds:G3} s");
    }
}
