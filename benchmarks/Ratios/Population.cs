using PoissonPlatform.Benchmarks.Harness;

namespace PoissonPlatform.Benchmarks.Ratios;

/// <summary>The time of a sliced epidemic in a population of 1e9, over that in 1e6.</summary>
internal sealed class Population : IBenchmark
{
    public string Name => "population";

    public IEnumerable<Row> Run(Bench bench)
    {
        foreach (var (name, title,
            few) in new[] { ("scaled", "Population 1e9 against 1e6", 10_000), ("scaled_buffer", "The same with a buffer", 50) })
        {
            Timing Run(long replications, string size) =>
                bench.Poisson(Bench.Model(name), replications, null, "--set", $"N={size}");
            var n = bench.Calibrate(replications => Run(replications, "1e6"), few);
            var t = bench.Alternate(() => Run(n, "1e9"), () => Run(n, "1e6"));
            yield return Row.AtMost(title, t[0].Seconds / t[1].Seconds, 2, $"{t[0].Seconds:G3} s and {t[1].Seconds:G3} s");
        }
    }
}
