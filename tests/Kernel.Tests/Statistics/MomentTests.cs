using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using PoissonPlatform.Kernel.Statistics;
using static PoissonPlatform.Kernel.Tests.Statistics.Samples;

namespace PoissonPlatform.Kernel.Tests.Statistics;

public class MomentTests
{
    [Theory]
    [InlineData(0.1)]
    [InlineData(-7)]
    [InlineData(1e15 + 1)]
    [InlineData(double.MaxValue)]
    [InlineData(double.MinValue)]
    [InlineData(double.Epsilon)]
    public void A_constant_is_its_own_mean_and_has_no_spread(double value)
    {
        var output = Summarise([.. Enumerable.Repeat(value, 1001)]);
        Assert.Equal((value, 0, new Interval(value, value)), (output.Mean, output.Sd, output.Ci95));
        Assert.Equal(1001, Assert.Single(output.Histogram).Count);
    }

    [Fact]
    public void Neighbouring_doubles_have_the_right_spread_at_every_scale()
    {
        for (var exponent = -960; exponent < 1023; exponent += 7)
        {
            var (x, gap) = (Math.ScaleB(1, exponent), Math.ScaleB(1, exponent - 52));
            var output = Summarise(x - gap, x, x + gap);
            Assert.Equal((x, gap), (output.Mean, output.Sd));
        }
    }

    [Fact]
    public void A_huge_mean_does_not_swamp_a_small_spread()
    {
        var offsets = Draw("huge counts", 5000).Select(x => x - 1e15).ToArray();
        var output = Summarise(Draw("huge counts", 5000));
        Assert.Equal(1e15 + offsets.Mean(), output.Mean, 0.125);
        Assert.Equal(1, output.Sd / offsets.StandardDeviation(), 1e-13);
    }

    [Theory]
    [InlineData((1 << 20) - 1)]
    [InlineData(1 << 20)]
    [InlineData(int.MaxValue)]
    [InlineData(int.MinValue)]
    public void Counts_stay_exact_where_one_kind_of_sum_hands_over_to_the_next(double middle)
    {
        // 6,000 values on either side of one in the middle have a variance of exactly 1.
        var rows = Enumerable.Range(-6000, 12_001).Select(i => Enumerable.Repeat(middle + Math.Sign(i), 9).ToArray());
        Assert.All(OfRows(rows).Outputs(), output => Assert.Equal((middle, 1), (output.Mean, output.Sd)));
    }

    [Fact]
    public void Large_values_that_cancel_leave_the_small_ones() => Assert.Equal(0.125, Summarise(1e20, 0.25, -1e20, 0.25).Mean);

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(31)]
    [InlineData(501)]
    [InlineData(502)]
    [InlineData(5000)]
    public void The_interval_is_Students(int count)
    {
        var values = Draw("normal", count);
        var output = Summarise(values);
        var error = values.StandardDeviation() / Math.Sqrt(count);
        var reference = new MathNet.Numerics.Distributions.StudentT(values.Mean(), error, count - 1);
        Assert.Equal(0.025, reference.CumulativeDistribution(output.Ci95.Low), 1e-11);
        Assert.Equal(0.975, reference.CumulativeDistribution(output.Ci95.High), 1e-11);
    }

    [Theory]
    [InlineData(2.5)]
    [InlineData(double.PositiveInfinity)]
    public void A_single_value_is_its_own_interval(double value)
    {
        var output = Summarise(value);
        Assert.Equal((value, 0, new Interval(value, value)), (output.Mean, output.Sd, output.Ci95));
    }

    [Fact]
    public void Infinities_rank_at_the_ends_and_NaN_spoils_all_but_the_histogram()
    {
        var endless = Summarise(1, 2, 3, double.PositiveInfinity);
        Assert.Equal((double.PositiveInfinity, double.NaN, 1, double.PositiveInfinity),
            (endless.Mean, endless.Sd, endless.Min, endless.Max));
        Assert.Equal([1, 1, 1, 2, 3, double.PositiveInfinity, double.PositiveInfinity], endless.Quantiles.Select(q => q.Value));
        Assert.Equal(double.NaN, Summarise(double.NegativeInfinity, double.PositiveInfinity).Mean);

        var spoilt = Summarise(1, double.NaN, 2);
        Assert.All([spoilt.Mean, spoilt.Sd, spoilt.Min, spoilt.Max, spoilt.Quantiles[3].Value], x => Assert.Equal(double.NaN, x));
        Assert.Equal(2, spoilt.Histogram.Sum(bin => bin.Count));
    }

    [Fact]
    public void Correlations_match_the_reference_for_whole_real_and_mixed_outputs()
    {
        var random = new Random(2);
        var rows = Enumerable.Range(0, 2000).Select(_ => Normal.Sample(random, 0, 10)).Select(z =>
            new[] { Math.Round(z), random.NextDouble() - z / 30, Math.Round(z * z) / 2, random.Next(9), 1e15 + Math.Round(z),
                4.2 }).ToList();
        var matrix = OfRows(rows).Correlations()!.Matrix;
        for (var i = 0; i < 4; i++)
        {
            for (var j = 0; j < 4; j++)
                Assert.Equal(Correlation.Pearson(rows.Select(row => row[i]), rows.Select(row => row[j])), matrix[i][j], 1e-12);
        }

        Assert.Equal(1, matrix[0][4]);
        Assert.All(matrix[5], r => Assert.Equal(double.NaN, r));
    }

    [Fact]
    public void Only_the_first_32_outputs_are_correlated() =>
        Assert.Equal(32, OfRows([new double[40], new double[40]]).Correlations()!.Names.Length);

    [Fact]
    public void Series_are_read_from_rows_of_times()
    {
        var summary = new Summary(Shape(0, recorded: 2, times: 2), bands: true);
        summary.Add([], [1, 10, 2, 0.5]);
        Assert.Equal([10, 0.5], summary.Series()!["x1"].Bands[0].Values.ToArray());
        summary.Add([], [1, 20, 4, 1.5]);
        summary.Add([], [1, 30, 6, 2.5]);
        var series = summary.Series()!;
        Assert.Equal([1, 4, 20, 1.5], series.Tracks.SelectMany(track => track.Mean));
        Assert.Equal([0, 2, 10, 1], series.Tracks.SelectMany(track => track.Sd));
        Assert.Equal([30, 2.5], series["x1"].Bands[^1].Values.ToArray());
    }

    [Fact]
    public void Too_many_bands_are_refused_by_name() =>
        Assert.Contains("limit of 200000", Assert.Throws<ModelException>(() => new Summary(Shape(1, 1000, 201), true)).Message);
}
