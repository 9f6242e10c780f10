using PoissonPlatform.Plugins.Importers.Xml;

namespace PoissonPlatform.Plugins.Importers.Sbml;

/// <summary>MathML's operators in terms of our functions.</summary>
internal static class Operators
{
    private const int LongestChain = 32;

    /// <summary>The operators that are one of our functions as they stand.</summary>
    public static readonly Dictionary<string, Function> Direct = new()
    {
        ["plus"] = Function.Add,
        ["minus"] = Function.Subtract,
        ["times"] = Function.Multiply,
        ["divide"] = Function.Divide,
        ["power"] = Function.Power,
        ["lt"] = Function.Less,
        ["leq"] = Function.LessOrEqual,
        ["gt"] = Function.Greater,
        ["geq"] = Function.GreaterOrEqual,
        ["eq"] = Function.Equal,
        ["neq"] = Function.NotEqual,
        ["and"] = Function.And,
        ["or"] = Function.Or,
        ["not"] = Function.Not,
        ["min"] = Function.Min,
        ["max"] = Function.Max,
        ["abs"] = Function.Abs,
        ["root"] = Function.Sqrt,
        ["exp"] = Function.Exp,
        ["ln"] = Function.Ln,
        ["log"] = Function.Log10,
        ["sin"] = Function.Sin,
        ["cos"] = Function.Cos,
        ["tan"] = Function.Tan,
        ["arcsin"] = Function.Asin,
        ["arccos"] = Function.Acos,
        ["arctan"] = Function.Atan,
        ["sinh"] = Function.Sinh,
        ["cosh"] = Function.Cosh,
        ["tanh"] = Function.Tanh,
        ["arcsinh"] = Function.Asinh,
        ["arccosh"] = Function.Acosh,
        ["arctanh"] = Function.Atanh,
        ["floor"] = Function.Floor,
        ["ceiling"] = Function.Ceil,
        ["factorial"] = Function.Factorial,
    };

    private static readonly Dictionary<string, string> Reciprocals = new()
    {
        ["sec"] = "cos",
        ["csc"] = "sin",
        ["cot"] = "tan",
        ["sech"] = "cosh",
        ["csch"] = "sinh",
        ["coth"] = "tanh",
    };

    /// <param name="head">The operator's element.</param>
    /// <param name="x">The arguments.</param>
    /// <param name="qualifier">A root's degree or a logarithm's base.</param>
    public static Expr Apply(Tag head, ImmutableArray<Expr> x, Expr? qualifier) => (head.Name, x) switch
    {
        ("plus", _) => Sum(x),
        ("times", _) => Chain(Function.Multiply, x, 1),
        ("and", _) => x is [var a] ? Truth(a) : Chain(Function.And, x, 1),
        ("or", _) => x is [var a] ? Truth(a) : Chain(Function.Or, x, 0),
        ("xor", _) => new Call(Function.Mod, Sum([.. x.Select(Truth)]), 2),
        ("implies", [var a, var b]) => !a | b,
        ("minus", [var a]) => a is Number number ? -number.Value : -a,
        ("min" or "max", [var a]) => a,
        ("lt" or "leq" or "gt" or "geq" or "eq", { Length: not 2 }) =>
            Chain(Function.And, [.. x.Zip(x.Skip(1), (a, b) => new Call(Direct[head.Name], a, b))], 1),
        ("root", [var a]) when qualifier is not (null or Number { Value: 2 }) => Root(a, qualifier),
        ("log", [var a]) when qualifier is not (null or Number { Value: 10 }) =>
            new Call(Function.Ln, a) / new Call(Function.Ln, qualifier),
        ("quotient", [var a, var b]) =>
            new Call(Function.If, a / b < 0, new Call(Function.Ceil, a / b), new Call(Function.Floor, a / b)),
        ("rem", [var a, var b]) => new Call(Function.If, a < 0, -1, 1) * new Call(Function.Mod, Abs(a), Abs(b)),
        ("implies" or "quotient" or "rem", _) => throw Misfit(head, head.Name, "2", x.Length),
        _ => Plain(head, x),
    };

    public static Expr Sum(ImmutableArray<Expr> terms) => Chain(Function.Add, terms, 0);

    /// <summary>The value of the first piece whose test holds. A long list is halved, so that it stays shallow.</summary>
    public static Expr FirstThatHolds(ImmutableArray<(Expr Test, Expr Value)> pieces, Expr otherwise)
    {
        if (pieces.Length <= LongestChain)
            return pieces.Reverse().Aggregate(otherwise, (rest, p) => new Call(Function.If, p.Test, p.Value, rest));
        var half = pieces.Length / 2;
        var isEarly = new Call(Function.Or, [.. pieces[..half].Select(piece => piece.Test)]);
        return new Call(Function.If, isEarly, FirstThatHolds(pieces[..(half - 1)], pieces[half - 1].Value),
            FirstThatHolds(pieces[half..], otherwise));
    }

    public static ModelException Misfit(Tag head, string name, string wanted, int given) =>
        head.Mistake($"'{name}' takes {wanted} argument{(wanted.EndsWith('1') ? "" : "s")}, but has {given}.");

    private static Call Plain(Tag head, ImmutableArray<Expr> x)
    {
        var name = head.Name;
        var isInverse = name.StartsWith("arc", StringComparison.Ordinal);
        if (Reciprocals.TryGetValue(isInverse ? name[3..] : name, out var other))
        {
            if (x is not [var a]) throw Misfit(head, name, "1", x.Length);
            return isInverse ? new Call(Direct["arc" + other], 1 / a) : new Call(Function.Divide, 1, new Call(Direct[other], a));
        }

        if (!Direct.TryGetValue(name, out var function))
            throw head.Mistake($"<{head.FullName}> is not an operator in SBML's MathML.{Spelling.Suggest(name, Direct.Keys)}");
        var (_, _, least, most) = Signature.Of(function);
        return x.Length >= least && x.Length <= most
            ? new Call(function, x)
            : throw Misfit(head, name, least == most ? $"{least}" : $"at least {least}", x.Length);
    }

    // Many tools write a long sum as pairs nested to the left. Joined, it stays one level deep and adds in the same order.
    private static Expr Chain(Function function, ImmutableArray<Expr> x, double empty) => x switch
    {
        [] => empty,
        [var only] => only,
        [Call first, .. var rest] when first.Function == function => new Call(function, [.. first.Arguments, .. rest]),
        _ => new Call(function, x),
    };

    private static Expr Truth(Expr x) => x is Call { Function: >= Function.Less and <= Function.Not } ? x : x.IsNot(0);

    private static Call Abs(Expr x) => new(Function.Abs, x);

    // An odd root of a negative number is real.
    private static Expr Root(Expr x, Expr degree) =>
        degree is Number n && Math.Abs(n.Value % 2) == 1 && !x.Contains(node => node is Draw)
        ? new Call(Function.If, x < 0, -1, 1) * Abs(x).Pow(1 / degree)
        : x.Pow(1 / degree);
}
