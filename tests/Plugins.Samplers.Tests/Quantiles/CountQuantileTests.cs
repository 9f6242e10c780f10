using PoissonPlatform.Plugins.Samplers.Quantiles;

namespace PoissonPlatform.Plugins.Samplers.Tests.Quantiles;

public class CountQuantileTests
{
    private const double Poisson = double.PositiveInfinity;

    [Theory]
    [InlineData(0.3, Poisson)]
    [InlineData(15.9, Poisson)]
    [InlineData(16, Poisson)]
    [InlineData(1000.5, Poisson)]
    [InlineData(0.5, 1)]
    [InlineData(0.7, 1)]
    [InlineData(15.9, 32)]
    [InlineData(16, 32)]
    [InlineData(16.1, 32)]
    [InlineData(700, 1000)]
    [InlineData(999.5, 1000)]
    public void Steps_where_MathNet_says(double mean, double trials)
    {
        foreach (var (k, u) in Reference.Steps(mean, trials).Where(step => step.Below is > 1e-7 and < 1 - 1e-7)
            .Select(step => (step.Count, step.Below)))
        {
            Assert.Equal(k - 1, CountQuantile.Of(u - 1e-10, mean, trials));
            Assert.Equal(k, CountQuantile.Of(u + 1e-10, mean, trials));
        }
    }

    /// <summary>
    /// The tail is P(X ≤ k) below the mean and P(X > k) from it up, by mpmath's sums and quadrature at 45 digits.
    /// </summary>
    [Theory]
    [InlineData(0.001, Poisson, 3, 4.163334721825484e-14)]
    [InlineData(3, Poisson, 22, 2.0704110197496555e-13)]
    [InlineData(15.5, Poisson, 0, 1.8553913626159784e-07)]
    [InlineData(15.5, Poisson, 48, 9.3344071624336e-12)]
    [InlineData(16, 32, 0, 2.3283064365386963e-10)]
    [InlineData(16, 32, 31, 2.3283064365386963e-10)]
    [InlineData(40, Poisson, 4, 5.020464318829134e-13)]
    [InlineData(40, Poisson, 90, 3.387253554578941e-12)]
    [InlineData(1000.25, 9007199254740992, 800, 3.0693579965342455e-11)]
    [InlineData(1000.25, 9007199254740992, 1000, 0.5052557471774622)]
    [InlineData(990, 1000, 965, 4.444574351216541e-10)]
    [InlineData(1000000, Poisson, 993500, 3.848837586680333e-11)]
    [InlineData(1000000, Poisson, 1000300, 0.38184008593328767)]
    [InlineData(99000000, Poisson, 99001234, 0.45062263694711013)]
    [InlineData(101000000, Poisson, 100990000, 0.15987122717494145)]
    [InlineData(101000000, Poisson, 101060000, 1.1884620758289438e-09)]
    [InlineData(1500000000, 3000000000, 1500012345, 0.32606904106999607)]
    [InlineData(1000000000000.5, 4000000000000, 999998000000, 0.010460656110395105)]
    [InlineData(1e15, Poisson, 999999990000000, 0.37591482482317784)]
    [InlineData(1e15, Poisson, 1000000150000000, 1.05071848396798e-06)]
    [InlineData(1e15, 9007199254740992, 1000000020000000, 0.25117814564109625)]
    public void Steps_where_mpmath_says_to_twelve_digits_even_in_far_tails(double mean, double trials, double k, double tail)
    {
        var u = k < mean ? tail : 1 - tail;
        var nudge = Math.Max(1e-12 * tail, Math.ScaleB(1, -52));
        Assert.Equal(k, CountQuantile.Of(u - nudge, mean, trials));
        Assert.Equal(k + 1, CountQuantile.Of(u + nudge, mean, trials));
    }

    [Fact]
    public void Never_falls_as_u_rises_and_stays_within_the_trials()
    {
        var tails = Enumerable.Range(0, 200).Select(i => Math.Pow(2, -53 + i * 0.22)).ToArray();
        double[] levels = [.. tails, .. Enumerable.Range(1, 399).Select(i => i / 400.0), .. tails.Reverse().Select(u => 1 - u)];
        var random = new Random(1);
        for (var i = 0; i < 400; i++)
        {
            var (mean, trials) = Column.AnyLaw(random);
            var counts = levels.Select(u => CountQuantile.Of(u, mean, trials)).ToArray();
            Assert.Equal(counts.Order(), counts);
            Assert.True(counts.All(double.IsInteger) && counts[0] >= 0 && counts[^1] <= trials, $"mean {mean}, trials {trials}");
        }
    }
}
