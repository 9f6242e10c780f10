using PoissonPlatform.Benchmarks.Harness;

namespace PoissonPlatform.Benchmarks.Ratios;

/// <summary>The master equation against the SSA replications that four digits of the same mean would need.</summary>
internal sealed class ExactAgainstSsa : IBenchmark
{
    public string Name => "exact";

    public IEnumerable<Row> Run(Bench bench)
    {
        var model = Path.Combine(Bench.Root, "examples", "sir.pos");
        Timing Exact()
        {
            var result = bench.Json("exact", model);
            var size = result.GetProperty("outputs").GetProperty("size");
            var seconds = result.GetProperty("timing").GetProperty("simulate_seconds").GetDouble();
            return new(seconds, size.GetProperty("mean").GetDouble(), size.GetProperty("sd").GetDouble());
        }

        Timing Ssa(long replications) => bench.Poisson(model, replications, "size", "--method", "ssa");
        var n = bench.Calibrate(Ssa, 200_000);
        var t = bench.Alternate(Exact, () => Ssa(n));

        // Four digits: a 95% interval within half a unit of the fourth. The SSA's time is scaled up from a shorter run.
        var needed = Math.Pow(1.96 * t[0].Sd / (0.5 * Math.Pow(10, Math.Floor(Math.Log10(t[0].Mean)) - 3)), 2);
        yield return Row.AtLeast(
            "`exact` against four digits by `ssa`", t[1].Seconds * needed / n / t[0].Seconds, 100,
            $"`sir`: {t[0].Seconds:G3} s, and {needed:0.0e0} replications at {1e6 * t[1].Seconds / n:G3} µs");
    }
}
