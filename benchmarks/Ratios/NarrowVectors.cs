namespace PoissonPlatform.Benchmarks.Ratios;

/// <summary>The same program with the runtime held to 128-bit vectors, which is the width of NEON.</summary>
internal sealed class NarrowVectors : IBenchmark
{
    public string Name => "narrow";

    public FigureTable Table => FigureTable.Also;

    public IEnumerable<Row> Run(Bench bench)
    {
        // Switching AVX2 off would also take away fused multiply-add, which NEON has.
        var narrow = bench.Poisson with
        {
            Variables =
                [("DOTNET_EnableAVX512", "0"), ("DOTNET_PreferredVectorBitWidth", "128"), ("DOTNET_MaxVectorTBitWidth", "128")],
        };
        var (workload, n) = (Workload.Siiir, Workload.Siiir.Enough(bench) / 2);
        var t = bench.Alternate(
            () => workload.Theirs(bench, n / 4), () => narrow.Run(Bench.Model(workload.Name), n, workload.Output), rounds: 3);
        var wide = workload.Ours(bench, n);
        var same = (wide.Mean, wide.Sd) == (t.Second.Mean, t.Second.Sd);
        yield return new("The yardstick against 128-bit vectors", Digits(t.Ratio), "",
            $"`siiir`: {Time(t.First.Each)} and {Time(t.Second.Each)}; the digits {(same ? "agree" : Disagree)} with full width");
    }
}
