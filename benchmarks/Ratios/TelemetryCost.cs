using OpenTelemetry;
using OpenTelemetry.Metrics;
using PoissonPlatform.Kernel;

namespace PoissonPlatform.Benchmarks.Ratios;

/// <summary>Times the same ranges with the kernel's instruments off, and on with OpenTelemetry listening.</summary>
internal sealed class TelemetryCost : IBenchmark
{
    public string Name => "telemetry";

    public FigureTable Table => FigureTable.Also;

    public IEnumerable<Row> Run(Bench bench)
    {
        (string Model, double? Until, int Count)[] cases = [("siiir", null, 4096), ("sir_events", null, 256), ("mm1", 5000, 32)];
        List<Simulation> Prepare() =>
            [.. cases.Select(one => Library.Prepare(File.ReadAllText(Bench.Model(one.Model)), new() { Until = one.Until }))];

        // A simulation settles whether it is measured by the time it has run once.
        var off = Prepare();
        foreach (var (one, simulation) in cases.Zip(off)) simulation.RunRange(0, one.Count);
        KernelMetrics.Enable();
        using var reader = new BaseExportingMetricReader(new Nowhere());
        using var provider = Sdk.CreateMeterProviderBuilder().AddMeter(KernelMetrics.Meter).AddReader(reader).Build();
        foreach (var ((model, _, count), plain, measured) in cases.Zip(off, Prepare()))
        {
            // Short runs in turn, compared by the median, so that other work on the machine falls on both alike.
            List<double> ratios = [];
            for (double spent = 0; spent < 2 * bench.Seconds || ratios.Count < 25;)
            {
                double Seconds(Simulation simulation) => Library.Seconds(() => simulation.RunRange(0, count));
                double with, without;
                if (ratios.Count % 2 == 0) (with, without) = (Seconds(measured), Seconds(plain));
                else (without, with) = (Seconds(plain), Seconds(measured));
                ratios.Add(with / without);
                spent += with + without;
            }

            ratios.Sort();
            var (middle, doubt) = (ratios.Count / 2, (int)Math.Sqrt(ratios.Count));
            yield return new($"Telemetry on against off, `{model}`", $"{ratios[middle]:0.000}",
                $"at most {Verdict(1.02, ratios[middle] <= 1.02)}",
                $"{ratios.Count} pairs; 95% interval {ratios[middle - doubt]:0.000} to {ratios[middle + doubt]:0.000}");
        }
    }

    private sealed class Nowhere : BaseExporter<Metric>
    {
        public override ExportResult Export(in Batch<Metric> batch) => ExportResult.Success;
    }
}
