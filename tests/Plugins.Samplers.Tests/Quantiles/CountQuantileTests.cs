using MathNet.Numerics.Distributions;
using PoissonPlatform.Plugins.Samplers.Quantiles;

namespace PoissonPlatform.Plugins.Samplers.Tests.Quantiles;

public class CountQuantileTests
{
    [Theory]
    [InlineData(0.3, 0)]
    [InlineData(15.9, 0)]
    [InlineData(16, 0)]
    [InlineData(1000.5, 0)]
    [InlineData(0.7, 1)]
    [InlineData(16, 32)]
    [InlineData(700, 1000)]
    public void Steps_where_MathNet_says(double mean, int trials)
    {
        var n = trials == 0 ? double.PositiveInfinity : trials;
        for (var k = 0; k < 2 * mean + 10; k++)
        {
            var u = trials == 0 ? Poisson.CDF(mean, k) : Binomial.CDF(mean / n, trials, k);
            if (u is < 1e-7 or > 1 - 1e-7) continue;
            Assert.Equal(k, CountQuantile.Of(u - 1e-10, mean, n));
            Assert.Equal(k + 1, CountQuantile.Of(u + 1e-10, mean, n));
        }
    }
}
