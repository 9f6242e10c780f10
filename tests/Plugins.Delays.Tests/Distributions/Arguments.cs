namespace PoissonPlatform.Plugins.Delays.Tests;

public class Arguments
{
    // The expected levels come from mpmath, in 40 digits.
    [Theory]
    [InlineData("normal(0, 1)", -30, 4.906713927148e-198)]
    [InlineData("gamma(shape: 0.01, scale: 1)", 1e-100, 0.10057065285)]
    [InlineData("gamma(shape: 50, scale: 1)", 1, 1.23375089791e-65)]
    [InlineData("exponential(1)", 1e-20, 1.0e-20)]
    [InlineData("poisson(90000)", 89000, 0.0004229746040996)]
    [InlineData("poisson(200000)", 198000, 3.76506372589e-6)]
    [InlineData("poisson(1e15)", 999999900000000, 0.0007827010439976)]
    [InlineData("binomial(1e12, 1e-11)", 3, 0.01033605067566)]
    [InlineData("binomial(1e7, 0.3)", 3001000, 0.7550395582671)]
    [InlineData("binomial(3e9, 0.2)", 599950000, 0.01123954329719)]
    public void At_their_extremes_keep_their_digits(string call, double x, double level)
    {
        var (law, values) = Calls.Bind(call);
        Assert.Equal(1, law.Cdf(values, x) / level, 1e-7);
        Assert.Equal(x, law.Quantile(values, law.Cdf(values, x)), 1e-10 * Math.Abs(x));
    }

    [Theory]
    [InlineData("fixed(3)")]
    [InlineData("uniform(3, 3)")]
    [InlineData("triangular(3, 3, 3)")]
    [InlineData("normal(3, 0)")]
    [InlineData("lognormal(3, 0)")]
    [InlineData("binomial(3, 1)")]
    [InlineData("truncated(normal(0, 2), 3, 3)")]
    public void That_leave_no_chance_give_one_value(string call)
    {
        var (law, values) = Calls.Bind(call);
        Assert.Null(law.Refuse(values));
        Assert.All(Calls.Sample(call, 10), x => Assert.Equal(3, x));
        Assert.Equal([3, 0, 3, 3],
            new[] { law.Mean(values), law.Variance(values), law.Quantile(values, 0), law.Quantile(values, 1) });
        Assert.Equal([0, 1], new[] { law.Cdf(values, 2.999), law.Cdf(values, 3) });
    }

    [Theory]
    [InlineData("exponential(-1)", "the mean -1 is negative")]
    [InlineData("exponential(rate: 0)", "the rate 0 is not above 0")]
    [InlineData("erlang(2.5, 1)", "the k 2.5 is not a whole number")]
    [InlineData("normal(NaN, 1)", "not a finite number")]
    [InlineData("uniform(3, 1)", "the low end 3 is above the high end 1")]
    [InlineData("triangular(0, 5, 2)", "the mode 5")]
    [InlineData("binomial(5, 1.5)", "between 0 and 1")]
    [InlineData("mixture(0, 1, 0, 2)", "every weight is 0")]
    [InlineData("mixture(1, 1, 1, poisson(-2))", "the mean -2")]
    [InlineData("truncated(uniform(0, 1), 2, 3)", "no values between 2 and 3")]
    public void Out_of_range_are_refused(string call, string cause)
    {
        var (law, values) = Calls.Bind(call);
        Assert.Contains(cause, law.Refuse(values));
    }

    [Theory]
    [InlineData("exponential(1, 2)", "does not take 2 arguments")]
    [InlineData("exponential(rat: 2)", "no argument named 'rat'")]
    [InlineData("normal(sd: 1, sd: 2)", "'sd' twice")]
    [InlineData("lognormal(mu: 1, sd: 2)", "does not take (mu, sd)")]
    [InlineData("mixture(1, 2, 3)", "pairs")]
    [InlineData("truncated(1, 2, 3)", "needs a distribution")]
    public void In_the_wrong_form_are_refused(string call, string cause) =>
        Assert.Contains(cause, Assert.Throws<ModelException>(() => Calls.Bind(call)).Message);
}
