using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using PoissonPlatform.Kernel.Lowering;

namespace PoissonPlatform.Kernel.Tests.Lowering;

public class NoiseTests
{
    private const int Pairs = 12_000;

    // Growth at 1 / tau from 1 to t = 10. With Euler steps each step multiplies the mean by 1 + 0.02 / tau.
    [Theory]
    [InlineData(0.02, 243.77, 235.83)]
    [InlineData(1, 286.62, 276.16)]
    [InlineData(5, 608.24, 574.41)]
    [InlineData(10, 1427.77, 1323.37)]
    public void Growth_depends_on_how_long_the_noise_is_held(double hold, double exact, double euler)
    {
        var text = FormattableString.Invariant(
            $"noise tau = uniform(1, 3) every {hold}\nflow f: -> x @ x / tau\ntime 0 to 10 step 0.02\n");
        var settings = new RunSettings { Replications = hold < 1 ? 200 : 2000 };
        Statistically.Equal(exact, Pos.Run(text + "level x = 1", settings)["x"]);
        Statistically.Equal(euler, Pos.Run(text + "level x = 1", settings with { Integrator = Integrator.Euler })["x"]);
        Statistically.Equal(euler, Pos.Run(text + "stock x = 1", settings)["x"]);
    }

    [Fact]
    public void Noise_changes_only_at_its_interval()
    {
        var settings = new RunSettings { Replications = 1, Every = 1, Record = ["w"] };
        var path = Pos.Run("noise w = uniform(0, 1) every 3\ntime 0 to 8", settings).Series!["w"].Mean;
        Assert.Equal([3, 3, 3], path.GroupBy(value => value).Select(held => held.Count()));
    }

    [Theory]
    [InlineData("uniform(1, 3)", 0.6)]
    [InlineData("exponential(2)", -0.5)]
    [InlineData("bernoulli(0.2)", 0.8)]
    [InlineData("poisson(1.5)", 0.5)]
    [InlineData("exponential(m)\nparam m = 1\nat 0: set m = 7", 0.5)]
    [InlineData("max(0, normal(0, 1))", 0.4)]
    [InlineData("mixture(1, fixed(0), 1, uniform(7, 9))", 0.7)]
    [InlineData("bernoulli(p)\nparam p = 0.5\nat 0: set p = 0.1", 0.6)]
    public void Correlated_noise_has_the_stated_correlation(string law, double correlation)
    {
        var lines = law.Split('\n', 2);
        var (before, after) = Neighbours(
            FormattableString.Invariant($"{lines[0]} every 1 correlation {correlation}\n{lines.ElementAtOrDefault(1)}"));

        // The standard error comes from batches, because the usual formula holds only for normal values.
        var batches = before.Chunk(Pairs / 30).Zip(after.Chunk(Pairs / 30), Correlation.Pearson).ToList();
        Assert.Equal(correlation, Correlation.Pearson(before, after), 4 * batches.StandardDeviation() / Math.Sqrt(batches.Count));
    }

    [Fact]
    public void Correlated_noise_keeps_its_distribution()
    {
        var (_, values) = Neighbours("exponential(2) every 1 correlation 0.8");
        Assert.True(Statistically.KolmogorovSmirnov(values, x => Exponential.CDF(1 / 2.0, x)) > Statistically.Level);
        Assert.True(Statistically.KolmogorovSmirnov(values, x => Exponential.CDF(1 / 2.2, x)) < Statistically.Level);
    }

    [Theory]
    [InlineData(-0.3)]
    [InlineData(0.2)]
    [InlineData(0.8)]
    [InlineData(0.99)]
    public void The_latent_coefficient_meets_the_closed_forms(double correlation)
    {
        static double Phi(double z) => Normal.CDF(0, 1, z);
        double Latent(Func<double, double> f) => new GaussianCopula(f, Phi).Latent(correlation);
        Assert.Equal(correlation, Latent(z => z), 1e-5);
        Assert.Equal(2 * Math.Sin(Math.PI * correlation / 6), Latent(Phi), 1e-5);
        Assert.Equal(Math.Log(1 + correlation * (Math.E - 1)), Latent(Math.Exp), 1e-5);
        Assert.Equal(correlation, 2 / Math.PI * Math.Asin(Latent(z => z > 0 ? 1 : 0)), 1e-4);
    }

    [Theory]
    [InlineData("exponential(1) every 1 correlation -0.7", "allows none below -0.645")]
    [InlineData("bernoulli(0.2) every 1 correlation -0.3", "allows none below -0.25")]
    [InlineData("normal(0, 1) every 1 correlation 1.5", "from -1 to 1")]
    [InlineData("cauchy(0, 1) every 1 correlation 0.5", "no finite variance")]
    [InlineData("normal(0, -1) every 1 correlation 0.5", "sd")]
    [InlineData("normal(0, 1) + uniform(0, 1) every 1 correlation 0.5", "exactly one draw")]
    public void A_correlation_that_cannot_be_had_is_refused(string noise, string cause) =>
        Assert.Contains(cause, Assert.Throws<ModelException>(() => Neighbours(noise)).Message, StringComparison.Ordinal);

    private static (double[] Before, double[] After) Neighbours(string noise)
    {
        var rows = Pos.Prepare(
            $"noise w = {noise}\nparam old = 0\nat 1.5: set old = w\ntime 0 to 2\noutput old\noutput w",
                new RunSettings { Replications = Pairs }).Rows();
        return ([.. rows.Select(row => row[0])], [.. rows.Select(row => row[1])]);
    }
}
