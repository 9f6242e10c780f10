namespace PoissonPlatform.Benchmarks.Ratios;

/// <summary>Time and peak memory at ten times the replications.</summary>
internal sealed class TenfoldReplications : IBenchmark
{
    public string Name => "memory";

    public FigureTable Table => FigureTable.Also;

    public IEnumerable<Row> Run(Bench bench)
    {
        var n = Workload.Siiir.Enough(bench) / 2;
        Command Run(long count) => Command.Run(
            bench.Poisson.Path, [.. PublishedProgram.Words(Bench.Model("siiir"), count), "--json"], watchMemory: true);
        double Seconds(Command run) => PublishedProgram.Read(System.Text.Json.JsonElement.Parse(run.Output), 1, null).Seconds;
        var (before, many, after) = (Run(n), Run(10 * n), Run(n));
        var (seconds, megabytes) = ((Seconds(before) + Seconds(after)) / 2, Math.Max(before.PeakMegabytes, after.PeakMegabytes));
        yield return Row.AtMost("Ten times the replications: time", Seconds(many) / seconds, 10.5,
            $"{10 * n:N0} of `siiir` in {Time(Seconds(many))}, and a tenth of them in {Time(seconds)}");
        var level = many.PeakMegabytes <= Math.Min(200, 1.05 * megabytes);
        yield return new("Ten times the replications: peak memory", $"{many.PeakMegabytes:0} MB",
            $"within 5%, and under {Verdict(200, level)}", $"{megabytes:0} MB for the tenth");
    }
}
