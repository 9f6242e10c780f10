using PoissonPlatform.Plugins.Importers.Infix;
using PoissonPlatform.Plugins.Importers.StockAndFlow;
using static PoissonPlatform.Plugins.Importers.Infix.Builtins;

namespace PoissonPlatform.Plugins.Importers.InsightMaker;

/// <summary>Runs an equation's statements on expressions in place of numbers, which leaves one expression.</summary>
/// <param name="File">The file being read.</param>
/// <param name="Owner">The primitive whose equation it is, or null for the macros.</param>
/// <param name="Place">Where the equation stands.</param>
internal sealed record Script(InsightFile File, Primitive? Owner, Place Place)
{
    public ImmutableDictionary<string, Expr> Values { get; init; } =
        ImmutableDictionary.Create<string, Expr>(StringComparer.OrdinalIgnoreCase);

    public ImmutableDictionary<string, Syntax> Functions { get; init; } =
        ImmutableDictionary.Create<string, Syntax>(StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether it is evaluated once, at the start.</summary>
    public bool IsFixed { get; init; }

    /// <summary>What must hold for this part of the equation to be reached. Null if it always is.</summary>
    private Expr? Path { get; init; }

    private Sketch Sketch => File.Sketch;

    private string Name => Owner?.Name ?? "Macros";

    public Expr Run(string text) => Run([.. new InsightParser(text, $"'{Name}'", Place).Program().Parts.Reverse()], 0);

    /// <summary>The names and functions that the file's macros leave for every equation.</summary>
    public Script Declare(string macros) =>
        new InsightParser(macros, "the macros", Place).Program().Parts.Aggregate(this, (script, line) =>
        line.Form == Form.Definition ? script with { Functions = script.Functions.SetItem(line.Text, line) }
        : line.Form == Form.Assignment
            ? script.With(line.Text, Sketch.Define(line.Text, script.Lower(line.Parts[0]), Place, isFixed: true))
        : script.Lower(line) is Number ? script
        : throw Mistake("only functions, values and SetRandSeed may stand here. Scripts are not supported"));

    private Script With(string name, Expr value) => this with { Values = Values.SetItem(name, value) };

    private ModelException Mistake(string cause) => new($"In '{Name}': {cause}.", Place);

    private Expr Shared(Expr value) => Sketch.Shared(value, Name, Place, IsFixed);

    // What follows an If block is run once for each branch, so assignments and Return inside it need no merging.
    private Expr Run(ImmutableStack<Syntax> statements, Expr last)
    {
        using var level = Sketch.Budget.Enter(Place);
        var script = this;
        while (!statements.IsEmpty)
        {
            statements = statements.Pop(out var next);
            switch (next.Form)
            {
                case Form.Return:
                    return script.Lower(next.Parts[0]);
                case Form.Branch:
                    return script.Choose(next.Parts, (inside, block) =>
                        inside.Run(block.Parts.Reverse().Aggregate(statements, (s, x) => s.Push(x)), 0));
                case Form.Definition:
                    script = script with { Functions = script.Functions.SetItem(next.Text, next) };
                    break;
                case Form.Assignment when File.Macros.Values.TryGetValue(next.Text, out var global)
                    && ReferenceEquals(script.Values[next.Text], global):
                    throw Mistake($"changing the macro '{next.Text}' during a run belongs to scripts, which are not supported");
                case Form.Assignment:
                    script = script.With(next.Text, last = Shared(script.Lower(next.Parts[0])));
                    break;
                default:
                    last = script.Lower(next);
                    break;
            }
        }

        return last;
    }

    private Call Choose(ImmutableArray<Syntax> parts, Func<Script, Syntax, Expr> branch)
    {
        var test = Shared(Lower(parts[0]));
        Script Given(Expr condition) => this with { Path = Path is null ? condition : Path & condition };
        return If(test, branch(Given(test), parts[1]), branch(Given(!test), parts[2]));
    }

    private Expr Lower(Syntax syntax)
    {
        using var level = Sketch.Budget.Enter(Place);
        return syntax.Form switch
        {
            Form.Number => syntax.Value,
            Form.Primitive => File.Read(syntax.Text, Owner, Mistake),
            Form.Operator => AsPoissonFlow(Operate(syntax.Function, [.. syntax.Parts.Select(Lower)])),
            Form.Name when Values.TryGetValue(syntax.Text, out var value) => Sketch.Budget.Use(value, Place),
            Form.Name when File.Builtins.IsValue(syntax.Text)
                && !syntax.Text.StartsWith("rand", StringComparison.OrdinalIgnoreCase) =>
                File.Builtins.Call(syntax.Text, [], Mistake),
            Form.Name => throw Mistake($"'{syntax.Text}' has no value. A primitive's name goes in square brackets"),
            Form.Call => Sketch.Budget.Use(Call(syntax), Place),
            Form.Measure => Measure(syntax),
            Form.List => throw Mistake("vectors are not supported"),
            _ => throw Mistake("a statement stands where a value should. Scripts are not supported"),
        };
    }

    // Older files spell PoFlow out, as RandPoisson(DT() * rate) / DT().
    private static Expr AsPoissonFlow(Expr expr) =>
        expr is Call { Function: Function.Divide, Arguments: [Draw { Distribution: "poisson", Arguments: [var mean] }, TimeStep] }
        && mean is Call { Function: Function.Multiply, Arguments: var factors }
        && factors.Count(factor => factor is TimeStep) == 1
            ? Notation.PoissonFlow(Apply(Function.Multiply, factors.RemoveAll(factor => factor is TimeStep)))
            : expr;

    private Expr Measure(Syntax measure)
    {
        var value = Lower(measure.Parts[0]);
        if (File.Units.InModelTime(measure.Text) is { } length and not 1 && measure.Text.All(char.IsLetter))
            return value * length;
        File.Units.Check(measure.Text, Name, Place);
        return value;
    }

    private Expr Call(Syntax call)
    {
        if (Functions.TryGetValue(call.Text, out var definition)) return Invoke(definition, call.Parts);
        switch (call.Text.ToLowerInvariant(), call.Parts)
        {
            case ("ifthenelse", var parts):
                return parts.Length == 3 ? Choose(parts, (inside, value) => inside.Lower(value))
                    : throw Mistake("'IfThenElse' takes 3 arguments");
            case ("stop", []):
                Sketch.Stops.Add(Sketch.Budget.Use(IsFixed ? Apply(Function.Initial, Path ?? 1) : Path ?? 1, Place));
                return 0;
            case ("fix", [var value]):
                return Fix(value);
            case ("fix", [var value, var period]):
                var interval = Lower(period);
                return Sketch.Constant(interval) < 0 ? Fix(value)
                    : Apply(Function.Sample, Shared(Lower(value)), Sketch.Constant(interval) == 0 ? new TimeStep() : interval);
            case ("lookup", [var input, { Form: Form.List } x, { Form: Form.List } y]) when x.Parts.Length == y.Parts.Length:
                double Point(Syntax item) =>
                    Sketch.Constant(Lower(item)) ?? throw Mistake("the points of 'Lookup' must be numbers");
                var points = x.Parts.Select(Point).Zip(y.Parts.Select(Point));
                return new Lookup(
                    Sketch.Tabulate(Sketch.Names.Like($"{Name}_table"), points, steps: false, Place).Name, Lower(input));
            case ("min" or "max" or "sum" or "product" or "mean" or "stddev", [{ Form: Form.List } vector]):
                return Builtin(call.Text, vector.Parts);
            case ("unitless", [var value]) when IsConverted(value):
                throw Mistake("'Unitless' of a time in other units than the model's is not supported");
            default:
                return Builtin(call.Text, call.Parts);
        }
    }

    private bool IsConverted(Syntax syntax) =>
        (syntax.Form == Form.Measure && File.Units.InModelTime(syntax.Text) is not (null or 1)) || syntax.Parts.Any(IsConverted);

    private Reference Fix(Syntax value) =>
        Sketch.Define($"{Name}_fixed", (this with { IsFixed = true }).Lower(value), Place, isFixed: true);

    private Expr Builtin(string name, ImmutableArray<Syntax> arguments)
    {
        if (!File.Builtins.Has(name)) throw Mistake($"the function '{name}' is not supported");
        var readsOnce = name.ToLowerInvariant() is "min" or "max";
        return File.Builtins.Call(name, [.. arguments.Select(Lower).Select(value => readsOnce ? value : Shared(value))], Mistake);
    }

    private Expr Invoke(Syntax definition, ImmutableArray<Syntax> arguments)
    {
        var parameters = definition.Parts[..^1];
        if (arguments.Length > parameters.Length)
            throw Mistake($"'{definition.Text}' takes at most {parameters.Length} arguments");

        // Its own name is hidden inside it, so a function that calls itself is refused.
        var inside = this with { Functions = Functions.Remove(definition.Text) };
        if (ReferenceEquals(File.Macros.Functions.GetValueOrDefault(definition.Text), definition))
            inside = inside with { Values = File.Macros.Values };
        foreach (var (i, parameter) in parameters.Index())
        {
            var given = i < arguments.Length ? arguments[i]
                : parameter.Parts.ElementAtOrDefault(1)
                    ?? throw Mistake($"'{definition.Text}' needs a value for '{parameter.Text}'");
            inside = inside.With(parameter.Parts.IsEmpty ? parameter.Text : parameter.Parts[0].Text, Shared(Lower(given)));
        }

        return inside.Run([.. definition.Parts[^1].Parts.Reverse()], 0);
    }
}
