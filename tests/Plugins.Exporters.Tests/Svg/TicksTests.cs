using PoissonPlatform.Charts;
using PoissonPlatform.Plugins.Exporters.Svg;

namespace PoissonPlatform.Plugins.Exporters.Tests.Svg;

public class TicksTests
{
    [Theory]
    [InlineData(0, 100, false, "0 20 40 60 80 100")]
    [InlineData(-0.12, 0.33, false, "−0.1 0 0.1 0.2 0.3")]
    [InlineData(0, 2.6e7, false, "0 5e6 1e7 1.5e7 2e7 2.5e7")]
    [InlineData(1e15 - 25, 1e15 + 25, false, "−20 −10 0 10 20 − 1e15")]
    [InlineData(5, 5, false, "4.6 4.8 5 5.2 5.4")]
    [InlineData(0.01, 1000, true, "0.01 0.1 1 10 100 1000")]
    [InlineData(0.9, 60, true, "1 2 5 10 20 50")]
    [InlineData(1e-12, 1e6, true, "1e−12 1e−9 1e−6 1e−3 1e0 1e3 1e6")]
    public void Ticks_are_round(double low, double high, bool logarithmic, string labels)
    {
        var ticks = Ticks.Along(Scale.Covering(new Axis("") { Logarithmic = logarithmic }, [low, high], margin: 0), most: 6);
        Assert.Equal(labels, string.Join(' ', ticks.Items.Select(tick => tick.Label)) + ticks.Note);
    }

    [Fact]
    public void Counts_get_whole_ticks() => Assert.Equal(
        ["0", "1"], Ticks.Along(Scale.Covering(new Axis("") { Whole = true }, [-0.5, 1.5], 0.04), 6).Items.Select(
            tick => tick.Label));

    [Fact]
    public void Any_range_gets_a_few_distinct_ticks_inside_it()
    {
        var random = new Random(1);
        for (var i = 0; i < 5000; i++)
        {
            var low = Math.ScaleB(random.NextDouble() - 0.3, random.Next(-1074, 1024));
            var high = low + Math.ScaleB(Math.Abs(low), random.Next(-60, 20));
            var scale = Scale.Covering(new Axis("") { Logarithmic = i % 2 == 0 }, [low, high], margin: 0.05);
            var ticks = Ticks.Along(scale, most: 6).Items;
            Assert.True(ticks.DistinctBy(tick => tick.Label).Count() == ticks.Length && ticks.Length is >= 2 and <= 8,
                $"{i}: {low} to {high}");
            Assert.All(ticks, tick => Assert.InRange(scale.Share(tick.Value), -0.05, 1.05));
        }
    }
}
