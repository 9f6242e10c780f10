using System.Diagnostics;
using PoissonPlatform.Benchmarks.Accuracy;
using PoissonPlatform.Benchmarks.Floors;
using PoissonPlatform.Benchmarks.Peers;
using PoissonPlatform.Benchmarks.Ratios;

// The instruments cannot be switched off again, so nothing after telemetry may time the kernel in this process.
IBenchmark[] usual =
[
    .. Workload.Targeted, .. Workload.Further, .. Cliff.All, .. Peer.All, new Floor(), new TimeToAccuracy(),
    new Threads(), new TelemetryCost(), new PluginAgainstText(), new TenfoldReplications(), new Population(),
    new LargeNetwork(), new StartUp(), new NarrowVectors(),
];
IBenchmark[] extras = [new Terms(), new ExactAgainstSsa(), new Workers()];

if (Arguments.Parse(args, [.. usual, .. extras]) is not { } asked) return 2;

IEnumerable<IBenchmark> chosen = asked.Chosen.IsEmpty ? usual : asked.Chosen;
if (asked.Against is { } other) chosen = chosen.OfType<Workload>().Select(workload => new OtherBuild(workload, new(other)));

var clock = Stopwatch.StartNew();
var bench = new Bench(asked.Quick, asked.Program);
var (shown, failed) = ((FigureTable?)null, false);
Console.WriteLine(Machine.Description);
foreach (var benchmark in chosen)
{
    if (benchmark.Table != shown) Console.WriteLine($"\n{(shown = benchmark.Table).Head}");
    List<Row> rows = [];
    try
    {
        foreach (var row in benchmark.Run(bench))
        {
            rows.Add(row);
            Console.WriteLine(shown.Line(row));
        }
    }
    catch (NotInstalledException absent)
    {
        Console.WriteLine(shown.Line(new($"`{benchmark.Name}`", $"not run: {absent.Message}")));
    }
    catch (Exception fault)
    {
        failed = true;
        Console.WriteLine(shown.Line(new($"`{benchmark.Name}`", "FAILED")));
        Console.Error.WriteLine($"{benchmark.Name}: {fault.Message}");
    }

    failed |= rows.Any(row => row.Cells.Any(cell => cell.Contains(Disagree, StringComparison.Ordinal)));
    if (asked.Write) FiguresPage.Write(shown, rows);
}

Console.Error.WriteLine($"\nThat took {clock.Elapsed.TotalMinutes:0.0} minutes.");
return failed ? 1 : 0;
