namespace PoissonPlatform.Processes;

/// <summary>
/// The life, in C#, of each member of a stock. Whatever adds a member starts one, and the stock counts the living.
/// </summary>
/// <param name="Name">The stock.</param>
/// <param name="Life">
/// What each member does. Threads share it, so it keeps what changes in local variables or on the entity.
/// </param>
public sealed record EntityProcess(string Name, Func<Entity, Script> Life) : Declaration(Name)
{
    /// <summary>The parameters that it may set. Stocks and levels need not be listed.</summary>
    public ImmutableArray<string> Sets { get; init; } = [];
}

/// <summary>The kinds of thing that processes share.</summary>
public enum FacilityKind
{
    /// <summary>
    /// Units that are claimed and released. Its level counts those in use, and <c>.waiting</c> the claims in line.
    /// </summary>
    Resource,

    /// <summary>Objects that are put in and taken out. Its level counts them.</summary>
    Store,

    /// <summary>A level from which entities wait to take an amount.</summary>
    Container,

    /// <summary>A formula whose value entities wait for.</summary>
    Watch,

    /// <summary>
    /// Observed values. Its level is their mean, beside <c>.count</c>, <c>.sd</c>, <c>.min</c> and <c>.max</c>.
    /// </summary>
    Statistic,
}

/// <summary>Gives a level or a formula of the model a part to play for processes.</summary>
/// <param name="Name">The level, or for a watch the formula.</param>
/// <param name="Kind">Its part.</param>
public sealed record Facility(string Name, FacilityKind Kind) : Declaration(Name)
{
    /// <summary>The most that it holds, evaluated at the start. Null is no bound.</summary>
    public Expr? Capacity { get; init; }

    /// <summary>The levels that show its state, its own first.</summary>
    public ImmutableArray<string> Levels => Kind switch
    {
        FacilityKind.Watch => [],
        FacilityKind.Resource => [Name, $"{Name}.waiting"],
        FacilityKind.Statistic => [Name, $"{Name}.count", $"{Name}.sd", $"{Name}.min", $"{Name}.max"],
        _ => [Name],
    };
}
