namespace PoissonPlatform.Benchmarks.Ratios;

/// <summary>A workload's time in this build over that in another, such as the last release. None may lose over 5%.</summary>
internal sealed class OtherBuild(Workload workload, PublishedProgram other) : IBenchmark
{
    private const double Bound = 1.05;

    public string Name => workload.Name;

    public FigureTable Table => FigureTable.Builds;

    public IEnumerable<Row> Run(Bench bench)
    {
        Timing Theirs(long count) => other.Run(workload.Model, count, workload.Output, workload.Options);

        // Both run the same number, so that compiling weighs alike, unless the other would take several times as long.
        var (n, enoughForOther) = (workload.Enough(bench), bench.Calibrate(Theirs, workload.Few));
        var t = bench.Alternate(() => workload.Ours(bench, n), () => Theirs(3 * enoughForOther < n ? enoughForOther : n));
        yield return new(workload.Title,
            Digits(t.Ratio), t.Range, Verdict(Bound, t.Ratio <= Bound), Time(t.First.Each), Time(t.Second.Each),
            Means(t.First, t.Second));
    }
}
