namespace PoissonPlatform.Benchmarks.Ratios;

/// <summary>The time of a model built in C#, over that of the same model as text.</summary>
internal sealed class PluginAgainstText : IBenchmark
{
    public string Name => "plugin";

    public FigureTable Table => FigureTable.Also;

    public IEnumerable<Row> Run(Bench bench)
    {
        var n = Workload.Siiir.Enough(bench);
        var t = bench.Alternate(() => bench.Poisson.Run("siiir", n), () => Workload.Siiir.Ours(bench, n));
        yield return Row.AtMost("A model from a C# plugin against its text", t.Ratio, 1.05, $"`siiir`: {t.Times}");
    }
}
