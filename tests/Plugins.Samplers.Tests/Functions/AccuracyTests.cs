using MathNet.Numerics;
using PoissonPlatform.Plugins.Samplers.Functions;
using Normal = MathNet.Numerics.Distributions.Normal;

namespace PoissonPlatform.Plugins.Samplers.Tests.Functions;

public class AccuracyTests
{
    /// <summary>From 2^-53 to 1 - 2^-53, as thick in each power of two near either end.</summary>
    private static IEnumerable<double> Uniforms =>
        Enumerable.Range(0, 50_001).Select(i => Math.Pow(2, -53 + 52 * (i / 50_000.0))).SelectMany(u => new[] { u, 1 - u });

    [Fact]
    public void The_logarithm_is_within_three_units_of_the_last_place() =>
        Assert.InRange(Uniforms.Max(u => Units(Logarithm.Negated(u), -Math.Log(u))), 0, 3);

    [Fact]
    public void The_exponential_is_within_three_units_of_the_last_place() =>
        Assert.InRange(
            Enumerable.Range(-100_000, 200_000).Select(i => 0.007 * i).Max(x => Units(Exponential.Of(x), Math.Exp(x))), 0, 3);

    [Fact]
    public void The_normal_quantile_agrees_with_MathNet_to_fourteen_places() =>
        Assert.InRange(Uniforms.Max(u => Math.Abs(NormalQuantile.Of(u) - Normal.InvCDF(0, 1, u))), 0, 1e-14);

    [Fact]
    public void Stirlings_error_completes_the_factorial()
    {
        for (var n = 1; n <= 30; n++)
        {
            var stirling = Math.Sqrt(Math.Tau * n) * Math.Pow(n, n) * Math.Exp(-n);
            Assert.Equal(Math.Log(SpecialFunctions.Factorial(n) / stirling), SaddlePoint.StirlingError(n), 2e-15);
        }
    }

    private static long Units(double x, double y) =>
        Math.Abs(BitConverter.DoubleToInt64Bits(x) - BitConverter.DoubleToInt64Bits(y));
}
