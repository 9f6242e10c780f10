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

    [Theory, MemberData(nameof(AllCalls))]
    [InlineData("lognormal(mu: 0, sigma: 200)"), InlineData("lognormal(mu: 0, sigma: 80)"), InlineData("gamma(1.01, 1)")]
    [InlineData("normal(3, 0)"), InlineData("poisson(1e12)")]
    public void Draws_the_same_bits_singly_along_a_stream_and_by_column(string call)
    {
        var (law, values) = Calls.Bind(call);
        var (generator, sampler) = (Calls.Generator, Calls.Sampler);
        foreach (var length in Enumerable.Range(0, 20).Append(call.StartsWith("truncated") ? 300 : 5003))
        {
            StreamState[] alone = [.. Enumerable.Range(0, length).Select(lane => generator.Start(1, (ulong)length, lane))];
            var column = new StreamColumn(generator, new ulong[length], new ulong[length], new double[length]);
            for (var lane = 0; lane < length; lane++) column[lane] = alone[lane];
            var draws = new double[length];
            law.Draws(values, sampler, column, draws);
            Assert.Equal([.. draws.Select((_, lane) => law.Draw(values, new(generator, sampler, ref alone[lane])))], draws);
            for (var lane = 0; lane < length; lane++) Assert.Equal(alone[lane], column[lane]);

            StreamState filled = generator.Start(2, 2, length), single = filled;
            law.Fill(values, new(generator, sampler, ref filled), draws);
            Assert.Equal([.. draws.Select(_ => law.Draw(values, new(generator, sampler, ref single)))], draws);
            Assert.Equal(single, filled);
        }
    }

    [Theory, MemberData(nameof(AllCalls))]
    public void Allocates_nothing_for_many_draws(string call)
    {
        var (law, values) = Calls.Bind(call);
        var (a, b, memory, draws) = (new ulong[50], new ulong[50], new double[50], new double[50]);
        for (var lane = 0; lane < 50; lane++) (a[lane], b[lane]) = Calls.Generator.Start(1, 2, lane);
        Assert.Equal(0, Allocations.Of(() =>
        {
            var state = Calls.Generator.Start(1, 2, 3);
            law.Fill(values, new(Calls.Generator, Calls.Sampler, ref state), draws);
            law.Draws(values, Calls.Sampler, new(Calls.Generator, a, b, memory), draws);
        }));
    }

    [Fact]
    public void Draws_normal_and_lognormal_values_as_their_quantiles_to_twelve_digits()
    {
        var uniforms = Calls.Sample("uniform(0, 1)", Draws);
        Assert.All(uniforms.Zip(Calls.Sample("normal(0, 1)", Draws), Calls.Sample("lognormal(mu: 1, sigma: 3)", Draws)), draw =>
        {
            Assert.Equal(Textbook.Normal.InvCDF(0, 1, draw.First), draw.Second, 1e-13);
            Assert.Equal(1, draw.Third / Textbook.LogNormal.InvCDF(1, 3, draw.First), 1e-12);
        });
    }

    [Fact]
    public void Refuses_a_column_of_counts_past_the_samplers_range_by_name()
    {
        var (law, values) = Calls.Bind("poisson(1e16)");
        var refusal = Assert.Throws<DrawException>(() => law.Draws(
            values, new CountingSampler(), new(Calls.Generator, new ulong[2], new ulong[2], new double[2]), new double[2]));
        Assert.Contains("'counting'", refusal.Message);
    }

    private static Known Of(Textbook.IUnivariateDistribution law) =>
        new(x => x < 0 && law is Textbook.IDiscreteDistribution ? 0 : law.CumulativeDistribution(x), law.Mean, law.Variance);

    private sealed record Known(Func<double, double> Cdf, double Mean, double Variance);
}
