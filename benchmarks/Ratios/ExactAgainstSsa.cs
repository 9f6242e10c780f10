namespace PoissonPlatform.Benchmarks.Ratios;

/// <summary>The master equation against the SSA replications that four digits of the same mean would need.</summary>
internal sealed class ExactAgainstSsa : IBenchmark
{
    public string Name => "exact";

    public FigureTable Table => FigureTable.Extras;

    public IEnumerable<Row> Run(Bench bench)
    {
        var model = Path.Combine(Bench.Root, "examples", "sir.pos");
        Timing Ssa(long replications) => bench.Poisson.Run(model, replications, "size", "--method", "ssa");
        var n = bench.Calibrate(Ssa, 200_000);
        var t = bench.Alternate(
            () => Ssa(n), () => PublishedProgram.Read(bench.Poisson.Json("exact", model), 1, "size"), rounds: 3);

        // Four digits: a 95% interval within half a unit of the fourth. The SSA's time is scaled up from a shorter run.
        var needed = Math.Pow(1.96 * t.Second.Sd / (0.5 * Math.Pow(10, Math.Floor(Math.Log10(t.Second.Mean)) - 3)), 2);
        yield return Row.AtLeast("`exact` against four digits by `ssa`", needed * t.Ratio, 100,
            $"`sir`: {Time(t.Second.Seconds)}, and {needed:0.0e0} replications at {Time(t.First.Each)}");
    }
}
