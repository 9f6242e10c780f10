namespace PoissonPlatform;

/// <summary>The functions and distributions of the model language, for <c>using static PoissonPlatform.Notation</c>.</summary>
public static partial class Notation
{
    /// <summary>The time, <c>t</c>.</summary>
    public static Expr T { get; } = new Now();

    /// <summary>The step, <c>dt</c>.</summary>
    public static Expr Dt { get; } = new TimeStep();

    /// <summary>The empty side of a flow, as in <c>Outside &gt;&gt; sheep</c>.</summary>
    public static Expr Outside { get; } = 0;

    /// <summary>A name, or an element of an array, that is declared further on.</summary>
    public static Reference Named(string name, params object[] members) => new(Subscripts.Append(name, members));

    /// <summary>The dimension <c>first..last</c>, both ends included.</summary>
    public static IEnumerable<int> Dim(int first, int last) =>
        Enumerable.Range(first, checked((int)Math.Max(0, last + 1L - first)));

    /// <summary>A dimension of labels.</summary>
    public static IEnumerable<string> Dim(params ImmutableArray<string> labels) => labels;

    /// <summary>The sum of several values, or of a whole array. It is 0 if there are none.</summary>
    public static Expr Sum(params IEnumerable<Expr> terms) => Reduce(Function.Add, terms) ?? (Expr)0;

    /// <summary>The sum over a dimension.</summary>
    public static Expr Sum<TMember>(IEnumerable<TMember> dim, Func<TMember, Expr> term) => Sum(dim.Select(term));

    /// <summary>The product of several values, or of a whole array. It is 1 if there are none.</summary>
    public static Expr Prod(params IEnumerable<Expr> factors) => Reduce(Function.Multiply, factors) ?? (Expr)1;

    /// <summary>The product over a dimension.</summary>
    public static Expr Prod<TMember>(IEnumerable<TMember> dim, Func<TMember, Expr> factor) => Prod(dim.Select(factor));

    /// <summary>The least of several values, or of a whole array.</summary>
    public static Expr Min(params IEnumerable<Expr> values) => Reduce(Function.Min, values) ?? throw NoChoice("min");

    /// <summary>The least over a dimension.</summary>
    public static Expr Min<TMember>(IEnumerable<TMember> dim, Func<TMember, Expr> value) => Min(dim.Select(value));

    /// <summary>The greatest of several values, or of a whole array.</summary>
    public static Expr Max(params IEnumerable<Expr> values) => Reduce(Function.Max, values) ?? throw NoChoice("max");

    /// <summary>The greatest over a dimension.</summary>
    public static Expr Max<TMember>(IEnumerable<TMember> dim, Func<TMember, Expr> value) => Max(dim.Select(value));

    /// <summary>A call to a pure C# function. The kernel cannot vectorise it, and no file can hold it.</summary>
    public static Expr Code(string name, OpaqueFunction body, params ImmutableArray<Expr> arguments) =>
        new Opaque(name, body, arguments);

    private static Call? Reduce(Function function, IEnumerable<Expr> arguments) =>
        arguments.ToImmutableArray() is { IsEmpty: false } all ? new Call(function, all) : null;

    private static ModelException NoChoice(string function) => new($"'{function}' has nothing to choose from.");
}
