using MathNet.Numerics.LinearAlgebra;

namespace PoissonPlatform.Plugins.Delays.Tests;

public class Chains
{
    [Theory]
    [InlineData("uniform(0, 8)", 4, 16 / 3.0, "3 compartments in series")]
    [InlineData("triangular(0, 3, 9)", 4, 3.5, "5 compartments in series, with a branch")]
    [InlineData("lognormal(2, 5)", 2, 25, "feedback loop")]
    [InlineData("mixture(1, uniform(0, 2), 1, lognormal(3, 6))", 2, 1 / 6.0 + 19, "2 parallel branches")]
    [InlineData("mixture(1, 0, 1, 4)", 2, 4, "1 compartment")]
    public void Keep_the_mean_and_variance_and_say_so(string stay, double mean, double variance, string structure)
    {
        var chain = Fit(stay);
        Assert.Equal(1, Moment(chain, 1), 1e-9);
        Assert.Equal(variance, (Moment(chain, 2) - 1) * mean * mean, 1e-8);
        Assert.Contains(structure, chain.Fit);
        Assert.Contains("mean and variance", chain.Fit);
    }

    [Fact]
    public void Are_exact_for_mixtures_of_Erlang_laws()
    {
        var chain = Fit("mixture(1, exponential(1), 3, erlang(2, 5))");
        Assert.Null(chain.Fit);
        for (double n = 1, factorial = 1; n <= 6; factorial *= ++n)
            Assert.Equal(1, Moment(chain, (int)n) * Math.Pow(4, n) / (factorial * (0.25 + 0.75 * (n + 1) * Math.Pow(2.5, n))),
                1e-9);
    }

    [Fact]
    public void Have_no_more_compartments_than_steps_for_a_fixed_stay()
    {
        var chain = Fit("fixed(2)", 0.1);
        Assert.Equal(20, chain.Count);
        Assert.Equal(1, Moment(chain, 1), 1e-9);
        Assert.Contains("larger variance", chain.Fit);
    }

    [Theory]
    [InlineData("fixed(0)", "mean above 0")]
    [InlineData("normal(1, 1)", "negative")]
    [InlineData("truncated(cauchy(0, 1), 0, Infinity)", "finite variance")]
    public void Refuse_what_they_cannot_fit(string stay, string cause) =>
        Assert.Contains(cause, Assert.Throws<ModelException>(() => Fit(stay)).Message);

    private static Compartments Fit(string stay, double? step = null)
    {
        var (law, values) = Calls.Bind(stay);
        return (Compartments)new ChainRealisation().Realise(new(law, [.. values]) { Step = step });
    }

    // The moments of a phase-type law with generator T are n! (-T)^-n 1, in units of the mean stay.
    private static double Moment(Compartments chain, int n)
    {
        var outflow = Matrix<double>.Build.Dense(chain.Count, chain.Count);
        foreach (var (from, to, rate) in chain.Passages)
        {
            outflow[from, from] += rate;
            if (to is { } next) outflow[from, next] -= rate;
        }

        return Enumerable.Range(1, n)
            .Aggregate(Vector<double>.Build.Dense(chain.Count, 1), (moment, k) => k * outflow.Solve(moment))[0];
    }
}
