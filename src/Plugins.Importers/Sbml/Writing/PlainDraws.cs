namespace PoissonPlatform.Plugins.Importers.Sbml;

/// <summary>Rewrites a draw with the distributions and arguments of the <c>distrib</c> package.</summary>
internal static class PlainDraws
{
    // What our arguments mean when they are given by position, where that differs from the package.
    private static readonly Dictionary<string, string[]> OwnOrder = new()
    {
        ["exponential"] = ["mean"],
        ["gamma"] = ["shape", "mean"],
        ["erlang"] = ["k", "mean"],
        ["lognormal"] = ["mean", "sd"],
        ["fixed"] = ["value"],
        ["weibull"] = ["shape", "scale"],
        ["discrete_uniform"] = ["low", "high"],
        ["truncated"] = ["dist", "low", "high"],
    };

    /// <summary>The same value in the package's terms, or null if it has none.</summary>
    public static Expr? Of(Draw draw)
    {
        var entry = Distrib.All.FirstOrDefault(each => each.Name == draw.Distribution);
        var order = OwnOrder.GetValueOrDefault(draw.Distribution) ?? entry?.Arguments.ToArray() ?? [];
        var unnamed = new Queue<string>(order.Except(draw.ArgumentNames.OfType<string>()));
        var x = new SortedDictionary<string, Expr>(StringComparer.Ordinal);
        foreach (var (i, argument) in draw.Arguments.Index())
        {
            if ((draw.ArgumentNames.ElementAtOrDefault(i) ?? (unnamed.TryDequeue(out var next) ? next : null)) is not { } name)
                return null;
            x[name] = argument;
        }

        if (entry is not null && x.Count == entry.Arguments.Length && entry.Arguments.All(x.ContainsKey))
            return new Draw(entry.Name, [.. entry.Arguments.Select(name => x[name])]);
        if (draw.Distribution == "truncated") return Cut(x);
        return x.Values.Any(argument => argument.Contains(node => node is Draw)) ? null : Converted(draw.Distribution, x);
    }

    private static Draw? Cut(SortedDictionary<string, Expr> x) =>
        string.Join(' ', x.Keys) == "dist high low" && x["dist"] is Draw inner
        && Distrib.All.Any(entry =>
            entry.Name == inner.Distribution && entry.MayBeCut && entry.Arguments.Length == inner.Arguments.Length)
            ? new Draw(inner.Distribution, [.. inner.Arguments, x["low"], x["high"]])
            : null;

    private static Expr? Converted(string name, SortedDictionary<string, Expr> x) => (name, string.Join(' ', x.Keys)) switch
    {
        ("fixed", "value") => x["value"],
        ("exponential", "mean" or "scale") => new Draw(name, 1 / x.Values.Single()),
        ("erlang", "k mean") => new Draw("gamma", x["k"], x["mean"] / x["k"]),
        ("gamma", "mean shape") => new Draw(name, x["shape"], x["mean"] / x["shape"]),
        ("gamma", "rate shape") => new Draw(name, x["shape"], 1 / x["rate"]),
        ("gamma", "mean sd") => new Draw(name, (x["mean"] / x["sd"]).Pow(2), x["sd"].Pow(2) / x["mean"]),
        ("lognormal", "meanlog sdlog") => new Draw(name, x["meanlog"], x["sdlog"]),
        ("lognormal", "median sigma") => new Draw(name, new Call(Function.Ln, x["median"]), x["sigma"]),
        ("lognormal", "mean sd") when new Call(Function.Ln, 1 + (x["sd"] / x["mean"]).Pow(2)) is var variance =>
            new Draw(name, new Call(Function.Ln, x["mean"]) - variance / 2, new Call(Function.Sqrt, variance)),
        ("weibull", "scale shape") => x["scale"] * new Draw("exponential", 1).Pow(1 / x["shape"]),
        ("discrete_uniform", "high low") => new Call(Function.Floor, new Draw("uniform", x["low"], x["high"] + 1)),
        _ => null,
    };
}
