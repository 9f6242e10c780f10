using System.Diagnostics;
using System.Reflection;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using PoissonPlatform.Kernel;
using PoissonPlatform.Plugins.Importers;

namespace PoissonPlatform.Soak;

/// <summary>Times the same ranges with the kernel's instruments off, and on with OpenTelemetry listening.</summary>
internal static class TelemetryCost
{
    private const int Pairs = 400;

    private const string Sir = """
        stock S = 1000
        stock I = 5
        flow infection: S -> I @ 0.0004 * S * I
        flow recovery: I -> @ I / 4
        time 0 to 100 step 0.1
        """;

    private const string Desk = "queue Desk service exponential(1)\nflow arrive: -> Desk @ 0.9 by ssa\ntime 0 to 1000";

    public static void Measure()
    {
        var plugins = PluginSet.From(
            Assembly.Load("PoissonPlatform.Plugins.Samplers"), Assembly.Load("PoissonPlatform.Plugins.Delays"));
        (string Name, string Model, Method? Method, int Count)[] cases =
        [
            ("Slices in lanes", Sir, Method.Poisson, 1024), ("SSA in lanes", Sir, Method.Ssa, 1024),
                ("A queue on the clock", Desk, null, 64),
        ];
        List<Simulation> Prepare() =>
        [
            .. cases.Select(one => Simulation.Prepare(
                PosImporter.Parse(one.Model), new() { Method = one.Method, Seed = 1, Threads = 1 }, plugins)),
        ];

        // A simulation settles whether it is measured by the time it has run once.
        var off = Prepare();
        off.ForEach(simulation => simulation.RunRange(0, 1));
        KernelMetrics.Enable();
        using var reader = new BaseExportingMetricReader(new Nowhere());
        using var provider = Sdk.CreateMeterProviderBuilder().AddMeter(KernelMetrics.Meter).AddReader(reader).Build();
        foreach (var ((name, _, _, count), plain, measured) in cases.Zip(off, Prepare()))
        {
            // Short runs in turn, compared by the median, so that other work on the machine falls on both alike.
            var ratios = Enumerable.Range(0, Pairs).Select(pair => pair % 2 == 0
                ? Seconds(measured, count) / Seconds(plain, count)
                : 1 / Seconds(plain, count) * Seconds(measured, count)).Order().ToList();
            var doubt = (int)Math.Sqrt(Pairs);
            string Cost(int rank) => $"{ratios[Pairs / 2 + rank] - 1:+0.0%;-0.0%}";
            Console.WriteLine($"{name}: {Cost(0)}, with 95% interval {Cost(-doubt)} to {Cost(doubt)}");
        }
    }

    private static double Seconds(Simulation simulation, int count)
    {
        var began = Stopwatch.GetTimestamp();
        simulation.RunRange(0, count);
        return Stopwatch.GetElapsedTime(began).TotalSeconds;
    }

    private sealed class Nowhere : BaseExporter<Metric>
    {
        public override ExportResult Export(in Batch<Metric> batch) => ExportResult.Success;
    }
}
