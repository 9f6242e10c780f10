namespace PoissonPlatform.Benchmarks.Ratios;

/// <summary>What a second thread gains.</summary>
internal sealed class Threads : IBenchmark
{
    public string Name => "threads";

    public FigureTable Table => FigureTable.Also;

    public IEnumerable<Row> Run(Bench bench)
    {
        var (workload, n) = (Workload.Siiir, 2 * Workload.Siiir.Enough(bench));
        var t = bench.Alternate(() => workload.Ours(bench, n), () => workload.Ours(bench, n, "--threads", "2"));
        var same = (t.First.Mean, t.First.Sd) == (t.Second.Mean, t.Second.Sd);
        yield return Row.AtLeast(
            "Two threads against one", t.Ratio, 1.85, $"`siiir`: {t.Times}; the digits {(same ? "agree" : Disagree)}");
    }
}
