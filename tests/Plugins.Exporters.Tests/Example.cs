using System.Text;

namespace PoissonPlatform.Plugins.Exporters.Tests;

/// <summary>A small result with awkward names and values, written out by hand.</summary>
internal static class Example
{
    public const string Markup = "<b>β&\"";

    public static RunShape Shape { get; } = new(["size", "=1+1"], ["S[a,b]", Markup, "time"], [0, 0.5]);

    public static RunResult Result { get; } = new("sir", "poisson", 2, new RunSettings
    {
        Replications = 2,
        Seed = ulong.MaxValue,
        Dt = 0.05,
        Every = 0.5,
        Set = ImmutableSortedDictionary<string, double>.Empty.Add("p", 0.0004),
    })
    {
        Outputs =
        [
            new("size", 2, 54.5, 1.25, new(51.7, 56.5), 0, 1e15)
            {
                Quantiles = [new(0.05, 0), new(0.5, 1), new(0.95, 368)],
                Histogram = [new(0, 20, 1), new(20, 40, 1)],
                Deterministic = 318.5,
            },
            new("=1+1", 2, double.PositiveInfinity, double.NaN, new(double.NaN, double.NaN), double.NegativeInfinity, 1e-7)
            {
                Quantiles = [new(0.05, 1), new(0.5, 2), new(0.95, 3)],
            },
        ],
        Correlations = new(["size", "=1+1"], [[1, double.NaN], [double.NaN, double.NaN]]),
        Series = new(Shape.Grid,
        [
            new("S[a,b]", [1000, 999.7], [0, 0.6]) { Bands = [new(0.025, [1000, 998]), new(0.975, [1000, 1000])],
                Deterministic = [1000, 999.5] },
            new(Markup, [1, 2], [0, 3]) { Bands = [new(0.025, [1, 0]), new(0.975, [1, 7])] },
        ]),
        Warnings = ["Mind <i>this</i>."],
        SimulateSeconds = 0.04,
    };

    public static void Export(IExporter exporter, ExportContent content, Stream stream, RunResult? result = null)
    {
        using var export = exporter.Begin(stream, new ExportRequest(content, Shape));
        export.Add(0, [3, 0.1], [1, 2, 3, 4, 5, 6]);
        export.Add(1, [-4, double.PositiveInfinity], [7, 8, 9, 10, 1.5, double.NaN]);
        export.Finish(result ?? Result);
    }

    public static byte[] Bytes(IExporter exporter, ExportContent content, RunResult? result = null)
    {
        using var stream = new MemoryStream();
        Export(exporter, content, stream, result);
        Assert.True(stream.CanWrite, "The caller's stream was closed.");
        return stream.ToArray();
    }

    public static string Text(IExporter exporter, ExportContent content, RunResult? result = null) =>
        Encoding.UTF8.GetString(Bytes(exporter, content, result));
}
