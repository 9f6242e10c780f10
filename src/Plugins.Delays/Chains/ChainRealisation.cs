namespace PoissonPlatform.Plugins.Delays;

/// <summary>The realisation <c>chain</c>.</summary>
public sealed class ChainRealisation : IDelayRealisation
{
    /// <inheritdoc/>
    public string Name => "chain";

    /// <inheritdoc/>
    public string Description => "Compartments in series, in parallel or in a feedback loop, fitted to the sojourn distribution.";

    /// <inheritdoc/>
    public DelayForm Realise(Sojourn sojourn)
    {
        var law = sojourn.Law;
        var values = sojourn.Values.AsSpan();
        var mean = law.Mean(values);
        if (law.Cdf(values, -double.Epsilon) > 1e-6)
            throw new ModelException(
                "its sojourn time can be negative; use a distribution with no negative values, or cut them off with truncated");
        if (!(mean > 0) || !double.IsFinite(law.Variance(values)))
            throw new ModelException(
                "a chain needs a stay with a mean above 0 and a finite variance; use 'by buffer' or 'by entities'");

        var chain = Chain.FittedTo(law, values, sojourn.Step ?? 0);
        var kept = chain.KeepsVariance
            ? "the mean and variance of the stay but not its whole distribution" : "the mean stay but has a larger variance";
        return new Compartments(chain.Count, [.. chain.Passages.Select(passage => passage with { Rate = passage.Rate * mean })])
        {
            Fit = chain.IsExact ? null : $"{chain.Structure}, which keeps {kept}",
        };
    }
}
