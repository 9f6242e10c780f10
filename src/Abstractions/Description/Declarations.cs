namespace PoissonPlatform;

/// <summary>A named part of a model.</summary>
/// <param name="Name">Case-sensitive, in any script.</param>
public abstract record Declaration(string Name)
{
    /// <summary>Where it was declared.</summary>
    public Place? Place { get; init; }
}

/// <summary>A constant that a run may override and an event may set. A random value is drawn once per replication.</summary>
/// <param name="Name">The name.</param>
/// <param name="Value">Evaluated at the start, from the start values of whatever it reads.</param>
public sealed record Parameter(string Name, Expr Value) : Declaration(Name)
{
    /// <summary>
    /// Why neither a run nor an event may change it, as a clause such as "it sizes an array". Null if they may.
    /// </summary>
    public string? FixedBecause { get; init; }
}

/// <summary>What a state holds.</summary>
public enum StateKind
{
    /// <summary>Whole entities, never negative.</summary>
    Stock,

    /// <summary>A real amount of either sign.</summary>
    Level,

    /// <summary>An imported amount: a level, until a random method turns it into a stock and rounds its start value.</summary>
    Quantity,
}

/// <summary>A stock or a level.</summary>
/// <param name="Name">The name.</param>
/// <param name="Kind">What it holds.</param>
/// <param name="Start">Its value at the start.</param>
public sealed record State(string Name, StateKind Kind, Expr Start) : Declaration(Name);

/// <summary>A formula that always holds. A draw inside it is made once per step.</summary>
/// <param name="Name">The name.</param>
/// <param name="Value">The formula.</param>
public sealed record Formula(string Name, Expr Value) : Declaration(Name);

/// <summary>A value that is evaluated when a replication ends.</summary>
/// <param name="Name">The name.</param>
/// <param name="Value">The formula.</param>
public sealed record Output(string Name, Expr Value) : Declaration(Name);

/// <summary>Environmental noise: a value that is drawn at the start and again at each interval.</summary>
/// <param name="Name">The name.</param>
/// <param name="Value">An expression that holds at least one draw.</param>
/// <param name="Interval">The hold time.</param>
public sealed record Noise(string Name, Expr Value, Expr Interval) : Declaration(Name)
{
    /// <summary>The correlation with the last value. It leaves the distribution as it is.</summary>
    public Expr? Correlation { get; init; }
}

/// <summary>A look-up in one or two dimensions: linear between its points, and flat beyond its ends.</summary>
/// <param name="Name">The name.</param>
/// <param name="X">The first coordinates, ascending.</param>
/// <param name="Values">One value for each X; in two dimensions, a row of one for each Y.</param>
public sealed record Table(string Name, ImmutableArray<double> X, ImmutableArray<double> Values) : Declaration(Name)
{
    /// <summary>The second coordinates, ascending. Empty in one dimension.</summary>
    public ImmutableArray<double> Y { get; init; } = [];

    /// <summary>Whether each value holds until the next point.</summary>
    public bool Steps { get; init; }
}

/// <summary>The model's own start, end and step. Each may read constant parameters.</summary>
public sealed record Horizon
{
    /// <summary>The start time.</summary>
    public Expr Start { get; init; } = 0;

    /// <summary>The end time, if there is one.</summary>
    public Expr? End { get; init; }

    /// <summary>The step, if there is one.</summary>
    public Expr? Step { get; init; }
}
