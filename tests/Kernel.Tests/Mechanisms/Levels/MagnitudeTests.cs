namespace PoissonPlatform.Kernel.Tests.Mechanisms.Levels;

public class MagnitudeTests
{
    [Theory]
    [InlineData("level x = 2 * unit", 1)]
    [InlineData("level x = 0", -1)]
    [InlineData("level x = 2 * unit\nlevel clock = 1\nflow tick: -> clock @ 1", 1)]
    public void A_model_in_small_units_is_as_accurate_as_any(string levels, double offset)
    {
        var result = Pos.Run($"param unit = 1e-21\n{levels}\nflow f: -> x @ 3 * (unit - x)\ntime 0 to 2");
        Assert.Equal(1 + offset * Math.Exp(-6), result["x"].Mean / 1e-21, 1e-6);
    }
}
