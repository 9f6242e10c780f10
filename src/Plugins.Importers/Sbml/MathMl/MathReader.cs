using PoissonPlatform.Plugins.Importers.Xml;
using Bindings = System.Collections.Generic.Dictionary<string, PoissonPlatform.Expr>;

namespace PoissonPlatform.Plugins.Importers.Sbml;

/// <summary>Reads SBML's subset of MathML. A call of a function definition is written out in place.</summary>
internal sealed class MathReader
{
    private readonly Dictionary<string, Tag> functions = [];
    private readonly HashSet<string> calling = [];
    private readonly Budget budget = new();
    private readonly Symbols symbols;
    private readonly RatesOfChange rates;

    public MathReader(Tag model, Symbols symbols, RatesOfChange rates)
    {
        (this.symbols, this.rates) = (symbols, rates);
        foreach (var function in model.Members("listOfFunctionDefinitions"))
        {
            if (!functions.TryAdd(function.Required("id"), function))
                throw function.Mistake($"The function '{function["id"]}' is declared twice.");
        }
    }

    /// <param name="formula">What a <c>math</c> element holds.</param>
    /// <param name="locals">Names that hide the model's own.</param>
    public Expr Read(Tag formula, Bindings? locals = null)
    {
        var expr = budget.Use(Node(formula, locals ?? []), formula.Place);

        // Where writing out has copied a draw, the copies would be drawn apart.
        var draws = new HashSet<Expr>(ReferenceEqualityComparer.Instance);
        return expr.Walk().FirstOrDefault(node => node is Draw && !draws.Add(node)) is { } copied
            ? throw new ModelException(
                "A draw whose value is used twice in one formula is not supported. Assign it to a parameter first.", copied.Place)
            : expr;
    }

    private Expr Node(Tag tag, Bindings bound)
    {
        using var level = budget.Enter(tag.Place);
        tag = Bare(tag);
        var expr = tag.Name switch
        {
            "ci" => bound.TryGetValue(tag.Text, out var value)
                ? budget.Use(value, tag.Place)
                : symbols.Get(tag.Text, tag.Place).Read(),
            "cn" => Literals.Number(tag),
            "csymbol" => Symbol(tag),
            "apply" => Apply(tag, bound),
            "piecewise" => Piecewise(tag, bound),
            _ => Literals.Constant(tag.Name) ?? throw tag.Mistake($"<{tag.FullName}> is not a value in SBML's MathML."),
        };
        return expr.Place is null ? expr with { Place = tag.Place } : expr;
    }

    private static Tag Bare(Tag tag)
    {
        while (tag is { Name: "semantics", Children: [var inside, ..] }) tag = inside;
        return tag;
    }

    private static Expr Symbol(Tag csymbol) => csymbol.Required("definitionURL") switch
    {
        Addresses.Symbols + "time" => new Now(),
        Addresses.Symbols + "avogadro" => Literals.Avogadro,
        var address => throw csymbol.Mistake($"The csymbol '{address}' is not supported as a value."),
    };

    private Expr Apply(Tag apply, Bindings bound)
    {
        if (apply.Children is not [var first, .. var rest]) throw apply.Mistake("<apply> is empty.");
        var head = Bare(first);
        var qualifier = rest.FirstOrDefault(tag => (head.Name, tag.Name) is ("root", "degree") or ("log", "logbase"));
        var x = ImmutableArray.CreateBuilder<Expr>();
        foreach (var tag in rest.Where(tag => !ReferenceEquals(tag, qualifier))) x.Add(Node(tag, bound));
        return head.Name switch
        {
            "ci" => CallFunction(head, x.ToImmutable()),
            "csymbol" => CallSymbol(head, x.ToImmutable()),
            _ => Operators.Apply(head, x.ToImmutable(), qualifier is null ? null : Node(Only(qualifier), bound)),
        };
    }

    private Expr CallSymbol(Tag head, ImmutableArray<Expr> x) => (head.Required("definitionURL"), x) switch
    {
        (Addresses.Symbols + "delay", [_, _]) => new Call(Function.Lag, x),
        (Addresses.Symbols + "rateOf", [var id]) => rates.Of(id, head.Place),
        (Addresses.Symbols + "delay", _) => throw Operators.Misfit(head, "delay", "2", x.Length),
        (Addresses.Symbols + "rateOf", _) => throw Operators.Misfit(head, "rateOf", "1", x.Length),
        (Addresses.PoissonFunctions + "peak", [_]) => new Call(Function.Peak, x),
        (Addresses.PoissonFunctions + "time_average", [_]) => new Call(Function.TimeAverage, x),
        (Addresses.PoissonFunctions + "total", [_]) => new Call(Function.Total, x),
        var (address, _) =>
            Distrib.Read(address, x, head) ?? throw head.Mistake($"The csymbol '{address}' is not supported as a function."),
    };

    private Expr CallFunction(Tag head, ImmutableArray<Expr> arguments)
    {
        var name = head.Text;
        var function = functions.GetValueOrDefault(name)
            ?? throw head.Mistake($"There is no function named '{name}'.{Spelling.Suggest(name, functions.Keys)}");
        if (function.Math() is not { } math
            || Bare(math) is not { Name: "lambda", Children: [.. var variables, { Name: not "bvar" } body] }
            || variables.Any(tag => tag.Name != "bvar"))
        {
            throw function.Mistake($"The function '{name}' is called, but has no <lambda> with one body.");
        }

        if (variables.Length != arguments.Length) throw Operators.Misfit(head, name, $"{variables.Length}", arguments.Length);
        if (!calling.Add(name)) throw head.Mistake($"The function '{name}' calls itself, which SBML does not allow.");

        var bound = new Bindings();
        foreach (var (variable, argument) in variables.Zip(arguments))
        {
            if (!bound.TryAdd(Bare(Only(variable)).Text, argument))
                throw variable.Mistake($"The function '{name}' has two arguments of one name.");
        }

        var value = Node(body, bound);
        calling.Remove(name);
        return value;
    }

    private Expr Piecewise(Tag piecewise, Bindings bound)
    {
        var pieces = new List<(Expr Test, Expr Value)>();
        Expr? otherwise = null;
        foreach (var part in piecewise.Children)
        {
            if (part is { Name: "piece", Children: [var value, var test] }) pieces.Add((Node(test, bound), Node(value, bound)));
            else if (part.Name == "otherwise" && otherwise is null) otherwise = Node(Only(part), bound);
            else throw part.Mistake(
                "<piecewise> holds <piece>s, each with a value and a condition, and at most one <otherwise>.");
        }

        return Operators.FirstThatHolds([.. pieces], otherwise ?? double.NaN);
    }

    private static Tag Only(Tag tag) =>
        tag.Children is [var only] ? only : throw tag.Mistake($"<{tag.Name}> must hold one element.");
}
