using PoissonPlatform.Benchmarks.Harness;
using PoissonPlatform.Benchmarks.Ratios;

IBenchmark[] all =
[
    .. Workload.All,
    new Threads(),
    new Workers(),
    new PluginAgainstText(),
    new TenfoldReplications(),
    new Population(),
    new Terms(),
    new StartUp(),
    new ExactAgainstSsa(),
];

var names = args.Where(word => word != "--quick").ToArray();
if (names.Except(all.Select(benchmark => benchmark.Name)).Any())
{
    Console.Error.WriteLine("usage: dotnet run -c Release --project benchmarks -- [--quick] [NAME]...");
    Console.Error.WriteLine(
        $"  NAME is one of: {string.Join(", ", all.Select(benchmark => benchmark.Name))}. With none, all run.");
    Console.Error.WriteLine("  --quick takes three short rounds, not five of two seconds or more.");
    return 2;
}

var bench = new Bench(quick: args.Contains("--quick"));
Console.WriteLine($"{Machine.Description}\n\n| Benchmark | Measured | Target | From |\n| --- | --- | --- | --- |");
foreach (var benchmark in all.Where(benchmark => names.Length == 0 || names.Contains(benchmark.Name)))
{
    foreach (var row in benchmark.Run(bench)) Console.WriteLine($"| {row.Title} | {row.Measured} | {row.Target} | {row.From} |");
}

return 0;
