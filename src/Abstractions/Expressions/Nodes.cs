namespace PoissonPlatform;

/// <summary>A literal.</summary>
/// <param name="Value">The value.</param>
public sealed record Number(double Value) : Expr;

/// <summary>A declared name. A flow's name stands for its rate; an array element is named like <c>S[a,b]</c>.</summary>
/// <param name="Name">The name, or a queue's statistic such as <c>Desk.busy</c>.</param>
public record Reference(string Name) : Expr;

/// <summary>The time, <c>t</c>.</summary>
public sealed record Now : Expr;

/// <summary>The step, <c>dt</c>.</summary>
public sealed record TimeStep : Expr;

/// <summary>An operator or built-in function, applied to <see cref="Expr.Arguments"/>.</summary>
public sealed record Call : Expr
{
    /// <summary>Applies a function.</summary>
    public Call(Function function, params ImmutableArray<Expr> arguments) => (Function, Arguments) = (function, arguments);

    /// <summary>What is applied.</summary>
    public Function Function { get; init; }
}

/// <summary>A random value. Where it stands decides how often it is drawn. A mixture's arguments hold further draws.</summary>
public sealed record Draw : Expr
{
    /// <summary>Draws from the distribution that a plugin offers under this name.</summary>
    public Draw(string distribution, params ImmutableArray<Expr> arguments) =>
        (Distribution, Arguments) = (distribution, arguments);

    /// <summary>The distribution's name.</summary>
    public string Distribution { get; init; }

    /// <summary>The name given to each argument, or null for one given by position. Empty if none is named.</summary>
    public ImmutableArray<string?> ArgumentNames { get; init; } = [];

    /// <summary>The observations behind <c>empirical</c>.</summary>
    public ImmutableArray<Observation> Data { get; init; } = [];
}

/// <summary>One row of an empirical distribution.</summary>
/// <param name="Value">What was observed.</param>
/// <param name="Weight">How often, on any scale.</param>
public readonly record struct Observation(double Value, double Weight = 1);

/// <summary>A table's value at one or two coordinates.</summary>
public sealed record Lookup : Expr
{
    /// <summary>Looks up in the named table.</summary>
    public Lookup(string table, params ImmutableArray<Expr> arguments) => (Table, Arguments) = (table, arguments);

    /// <summary>The table's name.</summary>
    public string Table { get; init; }
}

/// <summary>A pure function of its arguments, safe to call from several threads.</summary>
public delegate double OpaqueFunction(ReadOnlySpan<double> arguments);

/// <summary>A call into C# code. The kernel cannot vectorise it, and no file format can hold it.</summary>
public sealed record Opaque : Expr
{
    /// <summary>Calls <paramref name="body"/>, under a name for messages.</summary>
    public Opaque(string name, OpaqueFunction body, params ImmutableArray<Expr> arguments) =>
        (Name, Body, Arguments) = (name, body, arguments);

    /// <summary>The name shown in messages and diagrams.</summary>
    public string Name { get; init; }

    /// <summary>The code.</summary>
    public OpaqueFunction Body { get; init; }
}
