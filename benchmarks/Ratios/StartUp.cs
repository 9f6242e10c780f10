using PoissonPlatform.Benchmarks.Harness;

namespace PoissonPlatform.Benchmarks.Ratios;

/// <summary>From launch to the printed result of 10,000 replications, over compiling and running the yardstick.</summary>
internal sealed class StartUp : IBenchmark
{
    public string Name => "startup";

    public IEnumerable<Row> Run(Bench bench)
    {
        Timing Yardstick()
        {
            var began = System.Diagnostics.Stopwatch.GetTimestamp();
            Command.Run(Bench.Compile("yardstick.cpp"), ["siiir", "10000"]);
            return new Timing(System.Diagnostics.Stopwatch.GetElapsedTime(began).TotalSeconds);
        }

        var program = bench.Program;
        var t = bench.Alternate(() =>
            new Timing(Command.Run(program, ["run", Bench.Model("siiir"), "-n", "10000"]).Seconds), Yardstick);
        yield return Row.AtMost("Launch to result, against compiling and running C++", t[0].Seconds / t[1].Seconds, 1,
            $"{t[0].Seconds:G3} s and {t[1].Seconds:G3} s");
    }
}
