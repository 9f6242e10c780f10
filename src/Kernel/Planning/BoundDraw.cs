namespace PoissonPlatform.Kernel.Planning;

/// <summary>A call to a distribution, resolved by its plugin.</summary>
/// <param name="Law">The law.</param>
/// <param name="Values">The expressions whose values the law takes.</param>
internal sealed record BoundDraw(Law Law, ImmutableArray<Expr> Values)
{
    public static BoundDraw Of(Draw draw, PluginSet plugins)
    {
        var distribution = plugins.Require<IDistribution>(draw.Distribution, "distribution", draw.Place);
        var inner = draw.Arguments.Select(argument => argument is Draw nested ? Of(nested, plugins) : null).ToArray();
        var call = new DistributionCall(
            [.. inner.Select((bound, i) => new DistributionArgument(draw.ArgumentNames.ElementAtOrDefault(i), bound?.Law))])
        {
            Data = draw.Data,
        };

        try
        {
            var law = distribution.Bind(call);
            return new BoundDraw(law, [.. draw.Arguments.SelectMany((argument, i) =>
                inner[i] is { } bound && law.Absorbs(i) ? bound.Values : [argument])]);
        }
        catch (ModelException wrong)
        {
            throw new ModelException([.. wrong.Problems.Select(problem => problem with { Place = problem.Place ?? draw.Place })]);
        }
    }
}
