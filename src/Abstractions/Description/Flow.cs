namespace PoissonPlatform;

/// <summary>
/// Moves its sources and targets together. It is deterministic if it touches only levels, moves no drawn amount
/// and names no <see cref="Timing"/>; otherwise it is random.
/// </summary>
/// <param name="Name">The name, which also keys its random stream.</param>
/// <param name="Sources">What one firing takes.</param>
/// <param name="Targets">What one firing gives.</param>
/// <param name="Rate">Firings per time unit, with no implied mass action.</param>
public sealed record Flow(string Name, ImmutableArray<Term> Sources, ImmutableArray<Term> Targets, Expr Rate) : Declaration(Name)
{
    /// <summary>The <c>by</c> clause. A random flow with none is sliced.</summary>
    public FlowTiming? Timing { get; init; }

    /// <summary>The rank of its entities in a queue that they enter. Lower goes first; the default is 0.</summary>
    public Expr? Priority { get; init; }

    /// <summary>Another flow whose draws this one shares, wholly or in part.</summary>
    public Coupling? Coupling { get; init; }

    /// <summary>
    /// Why it has no random form, such as a reversible rate that cannot be split. Random methods refuse it with this.
    /// </summary>
    public string? NotRandomBecause { get; init; }

    /// <summary>Whether it is random under any method but <c>ode</c>.</summary>
    /// <param name="levels">The names of the states that hold real amounts.</param>
    public bool IsRandom(IReadOnlySet<string> levels)
    {
        bool BringsChance(Term term) => !levels.Contains(term.State) || term.Amount.Contains(node => node is Draw);
        return Timing is not null || Sources.Any(BringsChance) || Targets.Any(BringsChance);
    }
}

/// <summary>One state on one side of a flow.</summary>
/// <param name="State">A stock, level, stage or queue.</param>
/// <param name="Amount">How much one firing moves. A draw inside it is made for each firing.</param>
public sealed record Term(string State, Expr Amount)
{
    /// <summary>Where it was written.</summary>
    public Place? Place { get; init; }
}

/// <summary>How a random flow handles time.</summary>
public enum FlowTiming
{
    /// <summary>One draw for each slice.</summary>
    Poisson,

    /// <summary>Event by event.</summary>
    Ssa,
}

/// <summary>Ties a flow's events to another's, through a part that they have in common.</summary>
/// <param name="Flow">The other flow.</param>
/// <param name="Correlation">The correlation of the two counts, from -1 to 1. Null shares as much as the rates allow.</param>
public sealed record Coupling(string Flow, Expr? Correlation = null);
