namespace PoissonPlatform.Plugins.Importers.Pos;

/// <summary>An expression as written, before its arrays are spelt out. None is built deeper than the limit.</summary>
internal abstract class Syntax
{
    protected Syntax(Place place, params ImmutableArray<Syntax> parts)
    {
        (Place, Parts) = (place, parts);
        Depth = 1 + (parts.IsEmpty ? 0 : parts.Max(part => part.Depth));
        if (Depth > Limits.ExpressionDepth) throw TooDeep(place);
    }

    public Place Place { get; }

    public ImmutableArray<Syntax> Parts { get; }

    private int Depth { get; }

    public static ModelException TooDeep(Place? place) => new(
        $"This is nested past the limit on expression depth, {Limits.ExpressionDepth} levels. Name its parts with 'let'.", place);
}

internal sealed class NumberSyntax(Place place, double value) : Syntax(place)
{
    public Number Number { get; } = new(value) { Place = place };
}

internal sealed class TextSyntax(Place place, string text) : Syntax(place)
{
    public string Text { get; } = text;
}

/// <summary>A name, whose parts are its subscripts.</summary>
internal sealed class NameSyntax(Place place, string text, bool quoted, params ImmutableArray<Syntax> subscripts)
    : Syntax(place, subscripts)
{
    public string Text { get; } = text;

    public bool Quoted { get; } = quoted;

    /// <summary>What follows a dot, as in <c>Desk.busy</c>.</summary>
    public string? Statistic { get; init; }

    public bool IsPlain => Parts.IsEmpty && Statistic is null;
}

internal sealed class OperatorSyntax(Place place, Function function, params ImmutableArray<Syntax> operands)
    : Syntax(place, operands)
{
    public Function Function { get; } = function;
}

/// <summary>A call to a table, a function or a distribution, whose parts are its arguments.</summary>
internal sealed class CallSyntax(NameSyntax callee, ImmutableArray<Syntax> arguments, ImmutableArray<string?> names)
    : Syntax(callee.Place, arguments)
{
    public NameSyntax Callee { get; } = callee;

    /// <summary>The name of each argument, or null for one given by position.</summary>
    public ImmutableArray<string?> Names { get; } = names;
}

/// <summary><c>(1, 2)</c>, <c>[1, 2]</c> or, as the whole of a value, <c>1, 2</c>.</summary>
internal sealed class ListSyntax(Place place, ImmutableArray<Syntax> items) : Syntax(place, items);

/// <summary><c>1..20</c>.</summary>
internal sealed class RangeSyntax(Syntax first, Syntax last) : Syntax(first.Place, first, last);

/// <summary><c>a in age</c>.</summary>
internal sealed class BinderSyntax(Place place, string index, Syntax domain) : Syntax(place, domain)
{
    public string Index { get; } = index;
}

/// <summary><c>where i != j</c>.</summary>
internal sealed class FilterSyntax(Syntax condition) : Syntax(condition.Place, condition);

/// <summary><c>"contacts.csv"</c> as the whole of a value, with the heading of the column to read if one is named.</summary>
internal sealed class FileSyntax(Place place, string path, string? column) : Syntax(place)
{
    public string Path { get; } = path;

    public string? Column { get; } = column;
}
