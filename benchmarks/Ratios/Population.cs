namespace PoissonPlatform.Benchmarks.Ratios;

/// <summary>The time of a sliced epidemic in a population of 1e9, over that in 1e6.</summary>
internal sealed class Population : IBenchmark
{
    public string Name => "population";

    public FigureTable Table => FigureTable.Also;

    public IEnumerable<Row> Run(Bench bench)
    {
        (string Model, string Title, long Few)[] cases =
            [("scaled", "A population of 1e9 against 1e6", 4096), ("scaled_buffer", "The same with a buffer", 16)];
        foreach (var (model, title, few) in cases)
        {
            Timing Run(long count, string size) => bench.Poisson.Run(Bench.Model(model), count, null, "--set", $"N={size}");
            var n = bench.Calibrate(count => Run(count, "1e6"), few);
            var t = bench.Alternate(() => Run(n, "1e9"), () => Run(n, "1e6"), rounds: 3);
            yield return Row.AtMost(title, t.Ratio, 2, t.Times);
        }
    }
}
