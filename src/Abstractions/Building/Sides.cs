namespace PoissonPlatform;

/// <summary>The two sides of a flow, written <c>2 * A + B &gt;&gt; 3 * C</c>.</summary>
/// <param name="Sources">What one firing takes.</param>
/// <param name="Targets">What one firing gives.</param>
public sealed record Sides(ImmutableArray<Term> Sources, ImmutableArray<Term> Targets)
{
    /// <summary>Reads each side as a sum of states, each with its amount before it. A side of 0 is empty.</summary>
    public static Sides Between(Expr sources, Expr targets) => new([.. Terms(sources)], [.. Terms(targets)]);

    private static IEnumerable<Term> Terms(Expr side) => side switch
    {
        Number { Value: 0 } => [],
        Reference state => [new Term(state.Name, 1)],
        Call { Function: Function.Add } sum => sum.Arguments.SelectMany(Terms),
        Call { Function: Function.Multiply, Arguments: [var amount, Reference state] } => [new Term(state.Name, amount)],
        Call { Function: Function.Multiply, Arguments: [_, .., Reference state] all } =>
            [new Term(state.Name, new Call(Function.Multiply, all[..^1]))],
        _ => throw new ModelException($"'{side}' cannot be a side of a flow. Put each amount before its state, as in 2 * A + B."),
    };
}
