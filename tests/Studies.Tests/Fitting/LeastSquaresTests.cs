using MathNet.Numerics.Distributions;
using PoissonPlatform.Studies.Fitting;

namespace PoissonPlatform.Studies.Tests.Fitting;

public class LeastSquaresTests
{
    private const string Logistic =
        "param r = 5\nparam K = 10\nlevel x = 2\nflow growth: -> x @ r * x * (1 - x / K)\ntime 0 to 1";

    private static readonly string Sigmoid =
        Fits.Csv("x", Enumerable.Range(1, 10).Select(t => ((double)t, 100 / (1 + 49 * Math.Exp(-0.7 * t)))));

    [Fact]
    public void A_curve_gives_back_its_parameters_from_a_poor_guess()
    {
        var result = Fits.Of(Logistic, Sigmoid, "r K");
        Assert.True(result.Converged);
        Assert.Equal(0.7, result.Parameters.Named("r").Estimate, 1e-5);
        Assert.Equal(100, result.Parameters.Named("K").Estimate, 1e-3);
    }

    [Fact]
    public void A_fit_that_is_cut_short_says_so_and_gives_no_interval()
    {
        var result = Fits.Of(Logistic, Sigmoid, "r K", new() { Iterations = 1 });
        Assert.StartsWith("The fit did not converge", result.ToReport().Answer[0], StringComparison.Ordinal);
        Assert.Null(result.Parameters[0].Ci95);
    }

    [Fact]
    public void Unknowns_that_only_act_together_are_named() => Assert.Contains(
        Fits.Of("param a = 1\nparam b = 1\nlevel x = 0\nflow f: -> x @ a * b\ntime 0 to 1", "t,x\n1,2.1\n2,3.9\n3,6.2", "a b")
            .Warnings,
        warning => warning.Contains("cannot tell a and b apart", StringComparison.Ordinal));

    [Fact]
    public void With_noise_alone_the_interval_is_that_of_linear_regression()
    {
        double[] values = [2.3, 3.6, 6.4, 7.7, 10.5, 11.6];
        var slope = values.Select((y, i) => y * (i + 1)).Sum() / 91;
        var margin =
            StudentT.InvCDF(0, 1, 5, 0.975) * Math.Sqrt(values.Select((y, i) => Math.Pow(y - slope * (i + 1), 2)).Sum() / 5 / 91);
        var fitted = Fits.Of(
            "param a = 1\nlevel x = 0\nflow f: -> x @ a\ntime 0 to 1", Fits.Csv("x", values.Select((y, i) => (i + 1.0, y))),
                "a=0:10",
            new() { Bootstrap = 2000 }).Parameters[0];

        Assert.Equal(slope, fitted.Estimate, 1e-6);
        Assert.Equal(1, (fitted.Ci95!.Value.High - fitted.Ci95.Value.Low) / (2 * margin), 0.08);
    }

    [Fact]
    public void The_interval_covers_the_truth_when_the_data_are_one_random_path()
    {
        const int Paths = 120;
        var random = new Random(1);
        var (covered, naive) = (0, 0);
        for (var seed = 1; seed <= Paths; seed++)
        {
            double[] times = [.. Enumerable.Range(1, 12).Select(t => (double)t)];
            var total = 0.0;
            double[] path = [.. times.Select(_ => total += Poisson.Sample(random, 20))];
            var result = Fits.Of(
                Fits.Arrivals, Fits.Csv("X", times.Zip(path)), "rate=0:100", new() { Bootstrap = 60 },
                    new() { Seed = (ulong)seed, Threads = 1 });
            var fitted = result.Parameters[0];
            if (fitted.Ci95 is { Low: <= 20, High: >= 20 }) covered++;
            if (Math.Abs(fitted.Estimate - 20) < 2.2 * Math.Sqrt(
                result.SumOfSquares!.Value / 11 / times.Sum(t => t * t))) naive++;
        }

        // The interval that takes the residuals for independent is the wrong answer close by.
        Assert.InRange(Binomial.CDF(0.95, Paths, covered), 0.001, 0.999);
        Assert.True(Binomial.CDF(0.95, Paths, naive) < 1e-6);
    }

    [Fact]
    public void The_dispersion_check_tells_poisson_counts_from_clumped_ones()
    {
        var random = new Random(1);
        (FittedSeries Series, double Rate, double[] Counts) Check(Func<double> mean)
        {
            double[] counts = [.. Enumerable.Range(0, 400).Select(_ => (double)Poisson.Sample(random, mean()))];
            var result = Fits.Of(Fits.Arrivals, Fits.Csv("arrival", counts.Select((count, i) => (i + 1.0, count))), "rate",
                new() { Bootstrap = 0, Noise = Scatter.NegativeBinomial });
            return (result.Series[0], result.Parameters[0].Estimate, counts);
        }

        var (plain, clumped) = (Check(() => 10), Check(() => Gamma.Sample(random, 5, 0.5)));
        var average = plain.Counts.Average();
        Assert.Equal(average, plain.Rate, 1e-3);
        Assert.Equal(
            plain.Counts.Sum(count => Math.Pow(count - average, 2)) / 399 / average, plain.Series.Dispersion!.Index, 1e-3);
        Assert.True(plain.Series.Dispersion.PValue > 0.001 && clumped.Series.Dispersion!.PValue < 1e-6);
        Assert.InRange(clumped.Series.Size!.Value, 3.5, 7);
    }
}
