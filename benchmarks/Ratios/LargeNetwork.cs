namespace PoissonPlatform.Benchmarks.Ratios;

/// <summary>The rejection SSA's cost for one event among 3,749 reactions, over that among 18.</summary>
internal sealed class LargeNetwork : IBenchmark
{
    private static readonly string[] Options = ["--method", "ssa", "--ssa", "rejection", "--until", "20"];

    public string Name => "egfr_net";

    public FigureTable Table => FigureTable.Also;

    public IEnumerable<Row> Run(Bench bench)
    {
        // Planning the large network takes long enough to need runs of twice the usual length.
        var t = bench.Alternate(ByEvent(bench, "egfr_net", 1, share: 2), ByEvent(bench, "multistate", 64, share: 1), rounds: 3);
        yield return Row.AtMost("An event of `egfr_net` against one of `multistate`", t.Ratio, 5,
            $"3,749 and 18 reactions by the rejection SSA: {Time(t.First.Each)} and {Time(t.Second.Each)}");
    }

    private static Func<Timing> ByEvent(Bench bench, string name, long few, double share)
    {
        var model = Bench.RealModel($"benchmarks/{name}.xml");
        var n = bench.Calibrate(count => bench.Poisson.Run(model, count, null, Options), few, share);
        var events = (long)bench.Poisson.Events(model, n, Options);
        return () => bench.Poisson.Run(model, n, null, Options) with { Replications = events };
    }
}
