using PoissonPlatform.Kernel.Integration;

namespace PoissonPlatform.Kernel.Tests.Integration;

public class CrossingSearchTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(9)]
    public void A_flat_root_is_found_to_the_last_digits(int power) =>
        Assert.Equal(Math.Sqrt(50 / 4.9), FirstRise(t => Math.Pow(4.9 * t * t - 50, power), 10), 1e-14);

    [Fact]
    public void The_time_found_is_the_first_double_at_which_the_condition_holds() =>
        Assert.Equal(0.3, FirstRise(t => t - 0.3, 7));

    [Fact]
    public void Two_crossings_close_together_are_not_missed() =>
        Assert.Equal(61.7 - 1e-5, FirstRise(t => 1e-10 - (t - 61.7) * (t - 61.7), 100), 1e-9);

    [Fact]
    public void A_near_miss_is_not_a_crossing() =>
        Assert.Equal(double.PositiveInfinity, FirstRise(t => Math.Sin(t) - 1.000001, 300));

    [Fact]
    public void The_one_crest_in_thousands_that_first_reaches_the_bound_is_found()
    {
        // Crests are at (n + 1/4) / 10, and only those after 200 are high enough.
        Assert.InRange(FirstRise(t => Math.Sin(20 * Math.PI * t) + t / 200 - 2, 1000), 200.02, 200.025);
    }

    [Fact]
    public void A_quantity_that_is_only_rounding_does_not_stall_the_search()
    {
        var measured = 0;
        double Gap(double t)
        {
            measured++;
            return (t + 0.1) * 3 - 3 * t - 0.3 - 1e-13;
        }

        Assert.Equal(double.PositiveInfinity, FirstRise(Gap, 20));
        Assert.InRange(measured, 1, 10_000);
    }

    private static double FirstRise(Func<double, double> gap, double end)
    {
        var search = new CrossingSearch(new Gap(gap), 1);
        search.Begin();
        search.Allowed[0] = new(double.NegativeInfinity, -double.Epsilon);
        return search.First(0, end);
    }

    private sealed class Gap(Func<double, double> gap) : IWatched
    {
        public void Measure(double time, Span<double> values) => values[0] = gap(time);
    }
}
