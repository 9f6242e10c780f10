namespace PoissonPlatform;

// The distributions. Each names a plugin, which the run looks up.
public static partial class Notation
{
    /// <summary>Always the same value.</summary>
    public static Expr Fixed(Expr value) => new Draw("fixed", value);

    /// <summary>A time with no memory, given by its mean or by its rate.</summary>
    public static Expr Exponential(Expr? mean = null, Expr? rate = null) => (mean, rate) switch
    {
        (not null, null) => new Draw("exponential", mean),
        (null, not null) => Distribution("exponential", ("rate", rate)),
        _ => throw new ModelException("Give 'exponential' either a mean or a rate."),
    };

    /// <summary>The sum of k equal exponential times.</summary>
    public static Expr Erlang(Expr k, Expr mean) => new Draw("erlang", k, mean);

    /// <summary>A skewed time, like Erlang's but of any shape.</summary>
    public static Expr Gamma(Expr shape, Expr mean) => new Draw("gamma", shape, mean);

    /// <summary>Any value between two ends.</summary>
    public static Expr Uniform(Expr low, Expr high) => new Draw("uniform", low, high);

    /// <summary>A value between two ends, most likely at the mode.</summary>
    public static Expr Triangular(Expr low, Expr mode, Expr high) => new Draw("triangular", low, mode, high);

    /// <summary>The bell curve.</summary>
    public static Expr Normal(Expr mean, Expr sd) => new Draw("normal", mean, sd);

    /// <summary>A value whose logarithm is normal. The mean and sd are the value's own.</summary>
    public static Expr Lognormal(Expr mean, Expr sd) => new Draw("lognormal", mean, sd);

    /// <summary>A time whose hazard is a power of age.</summary>
    public static Expr Weibull(Expr shape, Expr scale) => new Draw("weibull", shape, scale);

    /// <summary>The length of a vector of two normal values.</summary>
    public static Expr Rayleigh(Expr scale) => new Draw("rayleigh", scale);

    /// <summary>An exponential distance to either side of a point.</summary>
    public static Expr Laplace(Expr location, Expr scale) => new Draw("laplace", location, scale);

    /// <summary>A bell with no mean.</summary>
    public static Expr Cauchy(Expr location, Expr scale) => new Draw("cauchy", location, scale);

    /// <summary>The sum of squares of df standard normal values.</summary>
    public static Expr ChiSquare(Expr df) => new Draw("chi_square", df);

    /// <summary>The number of independent events.</summary>
    public static Expr Poisson(Expr mean) => new Draw("poisson", mean);

    /// <summary>The successes in n trials.</summary>
    public static Expr Binomial(Expr n, Expr p) => new Draw("binomial", n, p);

    /// <summary>1 with probability p, else 0.</summary>
    public static Expr Bernoulli(Expr p) => new Draw("bernoulli", p);

    /// <summary>A whole number between two ends, both included.</summary>
    public static Expr DiscreteUniform(Expr low, Expr high) => new Draw("discrete_uniform", low, high);

    /// <summary>Another distribution, given that it falls between two ends.</summary>
    public static Expr Truncated(Expr distribution, Expr low, Expr high) => new Draw("truncated", distribution, low, high);

    /// <summary>One of these values, all equally likely.</summary>
    public static Expr Empirical(params IEnumerable<double> values) => Empirical(values.Select(value => (value, 1.0)));

    /// <summary>One of these values, by their weights.</summary>
    public static Expr Empirical(params IEnumerable<(double Value, double Weight)> rows) =>
        new Draw("empirical") { Data = [.. rows.Select(row => new Observation(row.Value, row.Weight))] };

    /// <summary>A draw from one of these distributions, chosen by their weights.</summary>
    public static Expr Mixture(params IEnumerable<(Expr Weight, Expr Distribution)> parts) =>
        new Draw("mixture", [.. parts.SelectMany(part => new[] { part.Weight, part.Distribution })]);

    /// <summary>Any distribution that a plugin offers, with its arguments in order.</summary>
    public static Expr Distribution(string name, params ImmutableArray<Expr> arguments) => new Draw(name, arguments);

    /// <summary>Any distribution that a plugin offers, with named arguments.</summary>
    public static Expr Distribution(string name, params (string Name, Expr Value)[] arguments) =>
        new Draw(name, [.. arguments.Select(a => a.Value)]) { ArgumentNames = [.. arguments.Select(a => a.Name)] };
}
