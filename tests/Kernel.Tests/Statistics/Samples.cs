using MathNet.Numerics.Distributions;
using PoissonPlatform.Kernel.Statistics;

namespace PoissonPlatform.Kernel.Tests.Statistics;

/// <summary>Awkward distributions, and summaries of given values.</summary>
internal static class Samples
{
    public static readonly Dictionary<string, Func<Random, double>> Kinds = new()
    {
        ["few counts"] = random => random.Next(-3, 600),
        ["many counts"] = random => Math.Round(Normal.Sample(random, 1e6, 2e4)),
        ["huge counts"] = random => Math.Round(Normal.Sample(random, 1e15, 3e7)),
        ["normal"] = random => Normal.Sample(random, 0, 1),
        ["narrow"] = random => Normal.Sample(random, -1e9, 1e-3),
        ["heavy tail"] = random => Math.Pow(1 - random.NextDouble(), -3),
        ["often zero"] = random => random.Next(3) > 0 ? 0 : Exponential.Sample(random, 0.01),
        ["dying out"] = random => random.Next(2) > 0 ? Math.Exp(-744 * random.NextDouble()) : Normal.Sample(random, 100, 5),
        ["any size"] = random => Math.ScaleB(random.NextDouble() - 0.5, random.Next(-1074, 1024)),
    };

    public static double[] Draw(string kind, int count)
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, count).Select(_ => Kinds[kind](random))];
    }

    public static RunShape Shape(int outputs, int recorded = 0, int times = 0) => new(
        [.. Enumerable.Range(0, outputs).Select(i => $"y{i}")],
        [.. Enumerable.Range(0, recorded).Select(i => $"x{i}")],
        [.. Enumerable.Range(0, times).Select(i => (double)i)]);

    public static OutputSummary Summarise(params double[] values) => OfRows(values.Select(value => new[] { value })).Outputs()[0];

    public static Summary OfRows(IEnumerable<double[]> rows)
    {
        var summary = new Summary(Shape(rows.First().Length), false);
        foreach (var row in rows) summary.Add(row, []);
        return summary;
    }

    public static byte[] Bytes(Summary summary)
    {
        using var stream = new MemoryStream();
        summary.Write(new BinaryWriter(stream));
        return stream.ToArray();
    }

    public static Summary Read(byte[] bytes, RunShape shape, bool bands) =>
        Summary.Read(new BinaryReader(new MemoryStream(bytes)), shape, bands);
}
