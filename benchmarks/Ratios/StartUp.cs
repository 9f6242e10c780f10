namespace PoissonPlatform.Benchmarks.Ratios;

/// <summary>From launch to the printed result of 10,000 replications, over compiling and running the yardstick.</summary>
internal sealed class StartUp : IBenchmark
{
    public string Name => "startup";

    public FigureTable Table => FigureTable.Also;

    public IEnumerable<Row> Run(Bench bench)
    {
        Bench.RequireCompiler();
        var program = bench.Poisson.Path;
        var t = bench.Alternate(
            () => new(Command.Run(program, ["run", Bench.Model("siiir"), "-n", "10000"]).Seconds),
            () => new(Library.Seconds(() => Command.Run(Bench.Compile("yardstick.cpp"), ["siiir", "10000"]))));
        yield return Row.AtMost(
            "Launch to result, against compiling and running the yardstick", t.Ratio, 1, $"10,000 of `siiir`: {t.Times}");
    }
}
