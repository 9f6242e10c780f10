using PoissonPlatform.Plugins.Importers.Xml;

namespace PoissonPlatform.Plugins.Importers.Sbml;

/// <summary>The csymbols of the <c>distrib</c> package. Two further arguments cut a distribution off below and above.</summary>
internal static class Distrib
{
    /// <summary>Each with our name for it, and our names for its arguments in the package's order.</summary>
    public static readonly ImmutableArray<Entry> All =
    [
        new("normal", "normal", ["mean", "sd"]),
        new("uniform", "uniform", ["low", "high"], MayBeCut: false),
        new("bernoulli", "bernoulli", ["p"], MayBeCut: false),
        new("binomial", "binomial", ["n", "p"]),
        new("cauchy", "cauchy", ["location", "scale"]),
        new("chisquare", "chi_square", ["df"]),
        new("exponential", "exponential", ["rate"], NeedsNames: true),
        new("gamma", "gamma", ["shape", "scale"], NeedsNames: true),
        new("laplace", "laplace", ["location", "scale"]),
        new("lognormal", "lognormal", ["mu", "sigma"], NeedsNames: true),
        new("poisson", "poisson", ["mean"]),
        new("rayleigh", "rayleigh", ["scale"]),
    ];

    /// <summary>The draw, or null if the address is not one of the package's.</summary>
    public static Draw? Read(string address, ImmutableArray<Expr> x, Tag head)
    {
        if (All.FirstOrDefault(each => Addresses.Distributions + each.Symbol == address) is not { } entry) return null;
        var own = entry.Arguments.Length;

        // These two may leave out a location of 0.
        if (entry.Symbol is "cauchy" or "laplace" && x.Length == 1) x = [0, x[0]];
        if (x.Length != own && !(entry.MayBeCut && x.Length == own + 2))
            throw Operators.Misfit(head, entry.Symbol, entry.MayBeCut ? $"{own} or {own + 2}" : $"{own}", x.Length);

        var draw = new Draw(entry.Name, x[..own])
        {
            ArgumentNames = entry.NeedsNames ? [.. entry.Arguments] : [],
            Place = head.Place,
        };
        return x.Length == own ? draw : new Draw("truncated", [draw, .. x[own..]]) { Place = head.Place };
    }

    internal sealed record Entry(
        string Symbol, string Name, ImmutableArray<string> Arguments, bool MayBeCut = true, bool NeedsNames = false);
}
