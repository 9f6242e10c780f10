using static PoissonPlatform.Kernel.Tests.Statistics.Samples;

namespace PoissonPlatform.Kernel.Tests.Statistics;

public class SketchTests
{
    public static TheoryData<string> AllKinds => [.. Kinds.Keys];

    [Theory]
    [InlineData("few counts", 20_000)]
    [InlineData("normal", 3072)]
    [InlineData("any size", 60)]
    public void Few_distinct_values_give_observed_quantiles_and_exact_bins(string kind, int count)
    {
        var values = Draw(kind, count);
        var output = Summarise(values);
        Assert.All(output.Quantiles, quantile => Assert.Equal(Exact(values, quantile.Level), quantile.Value));
        Assert.All(output.Histogram, bin => Assert.Equal(values.Count(x => bin.Low <= x && x < bin.High), bin.Count));
    }

    [Theory]
    [MemberData(nameof(AllKinds))]
    public void Many_values_keep_the_stated_error(string kind)
    {
        var values = Draw(kind, 40_000);
        var output = Summarise(values);
        Assert.Equal((values.Min(), values.Max()), (output.Min, output.Max));
        foreach (var (level, value) in output.Quantiles)
        {
            Assert.Equal(Exact(values, level), value, output.Max / 1500 - output.Min / 1500);
            if (double.IsSubnormal(value)) continue; // Below 2e-308 the relative grid is an even one too.
            Assert.InRange(level, values.Count(x => x < value) / 4e4 - 0.001, values.Count(x => x <= value) / 4e4 + 0.001);
        }

        Assert.InRange(output.Histogram.Length, 16, 41);
        Assert.Equal(values.Length, output.Histogram.Sum(bin => bin.Count));
        Assert.All(output.Histogram, bin => Assert.InRange(bin.Count - values.Count(x => bin.Low <= x && x < bin.High), -20, 20));
    }

    [Fact]
    public void Quantiles_of_counts_stay_whole() =>
        Assert.All(Summarise(Draw("many counts", 20_000)).Quantiles, quantile => Assert.True(double.IsInteger(quantile.Value)));

    [Fact]
    public void Bins_have_tidy_edges()
    {
        Assert.Equal([new(0, 1, 2), new(1, 2, 0), new Bin(2, 3, 1)], Summarise(0, -0.0, 2).Histogram.ToArray());
        Assert.Equal(Enumerable.Range(0, 30).Select(i => 20.0 * i), Summarise(0, 581).Histogram.Select(bin => bin.Low));
        Assert.Equal(Enumerable.Range(3, 31).Select(i => i / 10.0), Summarise(0.3, 3.3).Histogram.Select(bin => bin.Low));
    }

    private static double Exact(double[] values, double level) =>
        values.Order().ElementAt((((int)Math.Round(level * 1000) * values.Length) + 999) / 1000 - 1);
}
