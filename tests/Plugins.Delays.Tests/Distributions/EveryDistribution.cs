using Textbook = MathNet.Numerics.Distributions;

namespace PoissonPlatform.Plugins.Delays.Tests;

public class EveryDistribution
{
    private const int Draws = 20_000;

    private static readonly Dictionary<string, Known> Continuous = new()
    {
        ["exponential(2)"] = Of(new Textbook.Exponential(0.5)),
        ["exponential(rate: 2)"] = Of(new Textbook.Exponential(2)),
        ["erlang(3, 4)"] = Of(new Textbook.Gamma(3, 0.75)),
        ["erlang(rate: 2, k: 10)"] = Of(new Textbook.Gamma(10, 2)),
        ["gamma(0.3, 6)"] = Of(new Textbook.Gamma(0.3, 0.05)),
        ["gamma(scale: 3, shape: 2.5)"] = Of(new Textbook.Gamma(2.5, 1 / 3.0)),
        ["gamma(mean: 6, sd: 2)"] = Of(new Textbook.Gamma(9, 1.5)),
        ["chi_square(5)"] = Of(new Textbook.ChiSquared(5)),
        ["uniform(high: 8, 1)"] = Of(new Textbook.ContinuousUniform(1, 8)),
        ["triangular(0, 3, 9)"] = Of(new Textbook.Triangular(0, 9, 3)),
        ["triangular(1, 1, 2)"] = new(x => 1 - Math.Pow(2 - Math.Clamp(x, 1, 2), 2), 4 / 3.0, 1 / 18.0),
        ["normal(-1, 2)"] = Of(new Textbook.Normal(-1, 2)),
        ["lognormal(4, 2)"] = Of(Textbook.LogNormal.WithMeanVariance(4, 4)),
        ["lognormal(mu: 0, sigma: 1)"] = Of(new Textbook.LogNormal(0, 1)),
        ["weibull(1.5, 3)"] = Of(new Textbook.Weibull(1.5, 3)),
        ["rayleigh(2)"] = Of(new Textbook.Rayleigh(2)),
        ["laplace(1, 2)"] = Of(new Textbook.Laplace(1, 2)),
        ["cauchy(1, 2)"] = new(new Textbook.Cauchy(1, 2).CumulativeDistribution, double.NaN, double.NaN),
        ["mixture(1, exponential(1), 3, exponential(5))"] = new(x => 1 - Math.Exp(-x) / 4 - 0.75 * Math.Exp(-x / 5), 4, 22),
        ["mixture(1, mixture(1, uniform(0, 1), 1, uniform(1, 2)), 1, uniform(2, 4))"] = Of(new Textbook.ContinuousUniform(0, 4)),
        ["truncated(normal(0, 1), 0, Infinity)"] =
            new(x => 2 * Textbook.Normal.CDF(0, 1, x) - 1, Math.Sqrt(2 / Math.PI), 1 - 2 / Math.PI),
        ["truncated(high: 3, low: 2, dist: uniform(0, 10))"] = Of(new Textbook.ContinuousUniform(2, 3)),
        ["truncated(exponential(1), 50, Infinity)"] = new(x => 1 - Math.Exp(50 - x), 51, 1),
        ["truncated(cauchy(0, 1), -1, 1)"] = new(x => 0.5 + 2 * Math.Atan(x) / Math.PI, 0, 4 / Math.PI - 1),
    };

    private static readonly Dictionary<string, Known> Whole = new()
    {
        ["poisson(3.5)"] = Of(new Textbook.Poisson(3.5)),
        ["binomial(20, 0.3)"] = Of(new Textbook.Binomial(0.3, 20)),
        ["bernoulli(0.2)"] = Of(new Textbook.Binomial(0.2, 1)),
        ["discrete_uniform(0, 3)"] = Of(new Textbook.DiscreteUniform(0, 3)),
        ["empirical()"] = new(x => x < 1 ? 0 : x < 2 ? 0.25 : x < 7 ? 0.875 : 1, 2.375, 71 / 8.0 - 2.375 * 2.375),
        ["mixture(0.5, 2, 0.5, fixed(4))"] = new(x => x < 2 ? 0 : x < 4 ? 0.5 : 1, 3, 1),
        ["truncated(poisson(2), 1, 3)"] = new(x => x < 1 ? 0 : x < 2 ? 0.375 : x < 3 ? 0.75 : 1, 1.875, 0.609375),
    };

    public static TheoryData<string> ContinuousCalls => [.. Continuous.Keys];

    public static TheoryData<string> WholeCalls => [.. Whole.Keys];

    public static TheoryData<string> AllCalls => [.. Continuous.Keys, .. Whole.Keys];

    [Fact]
    public void Is_covered_here() =>
        Assert.All(Calls.Plugins.All<IDistribution>(),
            d => Assert.Contains(Continuous.Keys.Concat(Whole.Keys), call => call.Contains(d.Name + "(")));

    [Theory, MemberData(nameof(ContinuousCalls))]
    public void Draws_its_law_and_not_one_close_by(string call)
    {
        var (sample, cdf) = (Calls.Sample(call, Draws), Continuous[call].Cdf);
        Assert.True(Statistically.KolmogorovSmirnov(sample, cdf) > Statistically.Level);
        Assert.True(Statistically.KolmogorovSmirnov(sample, x => Math.Pow(cdf(x), 1.08)) < Statistically.Level);
    }

    [Theory, MemberData(nameof(WholeCalls))]
    public void Draws_its_counts_and_not_ones_close_by(string call)
    {
        var (sample, cdf) = (Calls.Sample(call, Draws), Whole[call].Cdf);
        double[] Cells(Func<int, double> count) => [.. Enumerable.Range(0, 30).Select(count)];
        var seen = Cells(k => sample.Count(x => x == k));
        Assert.Equal(Draws, seen.Sum());
        Assert.True(Statistically.ChiSquare(seen, Cells(k => Draws * (cdf(k) - cdf(k - 1)))) > Statistically.Level);
        Assert.True(Statistically.ChiSquare(seen,
            Cells(k => Draws * (Math.Pow(cdf(k), 1.1) - Math.Pow(cdf(k - 1), 1.1)))) < Statistically.Level);
    }

    [Theory, MemberData(nameof(AllCalls))]
    public void Knows_its_moments_and_quantiles(string call)
    {
        var (law, values) = Calls.Bind(call);
        var known = Continuous.GetValueOrDefault(call) ?? Whole[call];
        Assert.Null(law.Refuse(values));
        Assert.Equal(values.Length, law.Arity);
        Assert.Equal(known.Mean, law.Mean(values), 1e-7);
        Assert.Equal(known.Variance, law.Variance(values), 1e-7);
        foreach (var level in new[] { 0.001, 0.1, 0.43, 0.77, 0.9999 })
        {
            var x = law.Quantile(values, level);
            Assert.Equal(known.Cdf(x), law.Cdf(values, x), 1e-10);
            Assert.Equal(1 - known.Cdf(x), law.Survival(values, x), 1e-10);
            Assert.InRange(level, known.Cdf(Whole.ContainsKey(call) ? x - 1 : x) - 1e-10, known.Cdf(x) + 1e-10);
        }

        Assert.Equal(0, law.Cdf(values, Math.BitDecrement(law.Quantile(values, 0))));
        Assert.Equal(1, law.Cdf(values, law.Quantile(values, 1)));
    }

    [Theory, MemberData(nameof(AllCalls))]
    public void Fills_as_it_draws_and_allocates_nothing(string call)
    {
        var (law, values) = Calls.Bind(call);
        var (filled, drawn) = (Calls.Sample(call, 100), new double[100]);
        Assert.Equal(0, Allocations.Of(() =>
        {
            var state = Calls.Generator.Start(1, 2, 3);
            foreach (ref var draw in drawn.AsSpan())
                draw = law.Draw(values, new RandomStream(Calls.Generator, Calls.Sampler, ref state));
        }));
        Assert.Equal(filled, drawn);
    }

    private static Known Of(Textbook.IUnivariateDistribution law) =>
        new(x => x < 0 && law is Textbook.IDiscreteDistribution ? 0 : law.CumulativeDistribution(x), law.Mean, law.Variance);

    private sealed record Known(Func<double, double> Cdf, double Mean, double Variance);
}
