namespace PoissonPlatform.Plugins.Importers.Infix;

internal enum Form
{
    Number,

    /// <summary>A name. Its parts are its subscripts.</summary>
    Name,

    /// <summary>A name in square brackets, with the brackets.</summary>
    Primitive,
    Call,
    Operator,

    /// <summary>All of a dimension, or of the one that the text names.</summary>
    Star,
    Range,

    /// <summary>Values in order: a vector, or the statements of a block.</summary>
    List,

    /// <summary>A number with the units in the text.</summary>
    Measure,
    Assignment,

    /// <summary>A function: its parameters, then its body.</summary>
    Definition,

    /// <summary>A condition and two blocks.</summary>
    Branch,
    Return,
}

/// <summary>An equation as written, before its names mean anything.</summary>
internal sealed class Syntax(Form form, string text, params ImmutableArray<Syntax> parts)
{
    public Form Form => form;

    public string Text => text;

    public ImmutableArray<Syntax> Parts => parts;

    public double Value { get; init; }

    public Function Function { get; init; }

    /// <summary>The name that is called, where that has subscripts.</summary>
    public Syntax? Callee { get; init; }

    public int Depth { get; } = 1 + parts.Select(part => part.Depth).DefaultIfEmpty().Max();

    public static Syntax Of(double value) => new(Form.Number, "") { Value = value };

    public static Syntax Of(Function function, params ImmutableArray<Syntax> parts) =>
        new(Form.Operator, "", parts) { Function = function };
}
