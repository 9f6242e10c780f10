using PoissonPlatform.Kernel.Statistics;
using static PoissonPlatform.Kernel.Tests.Statistics.Samples;

namespace PoissonPlatform.Kernel.Tests.Statistics;

public class MergingTests
{
    private static readonly RunShape Wide = Shape(Kinds.Count + 1, Kinds.Count + 1, 1);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(385)]
    [InlineData(3072)]
    [InlineData(3073)]
    [InlineData(9000)]
    public void Any_order_and_partition_give_the_same_state(int count)
    {
        var random = new Random(count);
        var rows = Rows(count, random);
        var straight = Of(rows);
        foreach (var parts in new[] { 1, 2, 7 })
        {
            random.Shuffle(rows);
            var pieces = rows.GroupBy(_ => (int)(parts * Math.Pow(random.NextDouble(), 3))).Select(Of);
            var merged = new Summary(Wide, true);
            foreach (var piece in pieces) merged.Merge(random.Next(2) == 0 ? piece : Read(Bytes(piece), Wide, true));
            Assert.True(Bytes(straight).SequenceEqual(Bytes(merged)));
            Assert.Equal(Figures(straight), Figures(merged));
        }

        Assert.True(Bytes(straight).SequenceEqual(Bytes(Of(rows.OrderBy(row => Math.Abs(row[^2]))))));
    }

    [Fact]
    public void Adding_allocates_nothing_once_the_grids_have_settled()
    {
        var rows = Rows(5000, new Random(3));
        var summary = Of(rows);
        Assert.Equal(0, Allocations.Of(() =>
        {
            foreach (var row in rows) summary.Add(row, row);
        }));
    }

    [Fact]
    public void A_summary_stored_in_version_1_opens()
    {
        // Three replications: outputs (1, 0.5), (2, 1.5) and (6, 2.5), each also recorded at one time, with bands.
        var summary =
            Read(File.ReadAllBytes(Checkout.File("tests/Kernel.Tests/Statistics/summary-v1.bin")), Shape(2, 2, 1), true);
        Assert.Equal(
            [(3, Math.Sqrt(7), 6), (1.5, 1, 2.5)], summary.Outputs().Select(output => (output.Mean, output.Sd, output.Max)));
        Assert.Equal(2.5 / Math.Sqrt(7), summary.Correlations()!.Matrix[0][1], 1e-15);
        Assert.Equal(2, summary.Series()!["x0"].Bands[3].Values[0]);
    }

    [Fact]
    public void A_stored_summary_that_is_cut_short_or_foreign_is_refused()
    {
        var bytes = Bytes(Of(Rows(3, new Random(4))));
        for (var length = 0; length < bytes.Length; length += 41)
            Assert.Throws<InvalidDataException>(() => Read(bytes[..length], Wide, true));
        Assert.Contains("another shape", Assert.Throws<InvalidDataException>(() => Read(bytes, Wide, false)).Message);
        Assert.Contains("version 9", Assert.Throws<InvalidDataException>(() => Read([9, .. bytes[1..]], Wide, true)).Message);
    }

    private static double[][] Rows(int count, Random random)
    {
        double[] odd = [double.PositiveInfinity, double.NegativeInfinity, -0.0, 0, 0.5, 3e9];
        double[] Row() => [.. Kinds.Values.Select(draw => draw(random)), odd[random.Next(odd.Length)]];
        return [.. Enumerable.Range(0, count).Select(_ => Row())];
    }

    private static Summary Of(IEnumerable<double[]> rows)
    {
        var summary = new Summary(Wide, true);
        foreach (var row in rows) summary.Add(row, row);
        return summary;
    }

    private static double[] Figures(Summary summary) =>
    [
        .. summary.Outputs().SelectMany(output => output.Quantiles.Select(q => q.Value).Append(output.Mean).Append(output.Sd)),
        .. summary.Correlations()?.Matrix.SelectMany(row => row) ?? [],
        .. summary.Series()!.Tracks.SelectMany(track => track.Bands.SelectMany(band => band.Values).Concat(track.Sd)),
    ];
}
