using PoissonPlatform.Plugins.Importers.Infix;
using PoissonPlatform.Plugins.Importers.StockAndFlow;
using PoissonPlatform.Plugins.Importers.Xml;

namespace PoissonPlatform.Plugins.Importers.Xmile;

/// <summary>Gives an equation its meaning for one element of one variable.</summary>
/// <param name="File">The file being read.</param>
/// <param name="Module">Where its names are looked up.</param>
/// <param name="Owner">The element's name.</param>
/// <param name="Members">The element's position in each of its dimensions.</param>
/// <param name="Place">Where the equation stands.</param>
internal sealed record Equation(XmileFile File, Module Module, string Owner, ImmutableArray<Member> Members, Place Place)
{
    /// <summary>Inside an array function, the position reached along each axis that it runs over.</summary>
    public ImmutableDictionary<string, Member>? Axes { get; init; }

    private Sketch Sketch => File.Sketch;

    public ModelException Mistake(string cause) => new($"In '{Owner}': {cause}{(cause.EndsWith('?') ? "" : ".")}", Place);

    /// <summary>The one value that a tag holds, or null if it is absent or empty.</summary>
    public Expr? Read(Tag? tag) => tag is null ? null : File.Parse(tag, Owner) switch
    {
        [] => null,
        [var only] => (this with { Place = tag.Place }).Lower(only),
        _ => throw (this with { Place = tag.Place }).Mistake("a list stands where one value should"),
    };

    public Expr Lower(Syntax syntax)
    {
        using var level = Sketch.Budget.Enter(Place);
        return syntax.Form switch
        {
            Form.Number => syntax.Value,
            Form.Name => Name(syntax),
            Form.Call => Call(syntax),
            Form.Operator => Builtins.Operate(syntax.Function, [.. syntax.Parts.Select(Lower)]),
            _ => throw Mistake("'*' and ranges may stand only in the subscripts of an array"),
        };
    }

    public Expr Shared(Expr value) => Sketch.Shared(value, Owner, Place, isFixed: false);

    private Expr Name(Syntax name)
    {
        var key = Identifier.Key(name.Text);
        if (name.Parts.IsEmpty && Module.Arguments.TryGetValue(key, out var argument)) return Sketch.Budget.Use(argument, Place);
        if (Module.Find(name.Text) is { } variable)
        {
            return variable.IsFunction ? throw Mistake($"'{name.Text}' is a graphical function, which needs an argument")
                : new Subscripts(this).Select(variable, name, element => new Reference(variable.Names[element]));
        }

        if (name.Parts.IsEmpty && key == "self") return new Reference(Owner);
        if (name.Parts.IsEmpty && File.Builtins.IsValue(key)) return File.Builtins.Call(key, [], Mistake);
        if (name.Parts.IsEmpty && new Subscripts(this).Position(name.Text) is { } position) return position + 1;
        throw Mistake($"there is no variable '{name.Text}'{Advice(key, Module.Variables.Keys)}");
    }

    private Expr Call(Syntax call)
    {
        var key = Identifier.Key(call.Text);
        if (call.Callee is not null && Module.Find(call.Text) is { Graphs.Count: > 0 }) return Look(call.Callee, call.Parts);
        if (File.Macros.TryGetValue(key, out var macro)) return Expand(macro, call);
        if (key.Split('.') is ["std" or "isee", var plain]) key = plain;
        if (key == "lookup" && call.Parts is [{ Form: Form.Name } graph, .. var rest]) return Look(graph, rest);
        if (!File.Builtins.Has(key))
            throw Mistake($"the function '{call.Text}' is not supported{Advice(key, File.Builtins.Names)}");
        if (key == "size" && call.Parts is [var named] && File.Dimension(named.Text) is { } dimension) return dimension.Size;

        var arguments = XmileBuiltins.Reduces(key) && call.Parts is [var array]
            ? new Subscripts(this).Spread(array).Select(each => each.Lower(array))
            : call.Parts.Select(Lower);
        return Sketch.Budget.Use(File.Builtins.Call(key, [.. arguments.Select(Shared)], Mistake), Place);
    }

    private Expr Look(Syntax name, ImmutableArray<Syntax> arguments)
    {
        var variable = Module.Find(name.Text);
        if (variable is not { Graphs.Count: > 0 } || arguments is not [var only])
            throw Mistake($"'{name.Text}' must be a graphical function, and be given one argument");
        var input = Shared(Lower(only));
        return new Subscripts(this).Select(variable, name, element =>
            variable.Graphs.GetValueOrDefault(element)?.At(input) ?? throw Mistake($"'{variable.Names[element]}' has no graph"));
    }

    // Each call gets its own copy of the macro's variables.
    private Expr Expand(Tag macro, Syntax call)
    {
        var (name, parameters) = (Identifier.Shown(macro.Required("name")), macro.All("parm").ToList());
        if (macro.Child("sim_specs") is { } own)
            throw own.Mistake($"The macro '{name}' has its own <sim_specs>, which is not supported.");
        if (call.Parts.Length > parameters.Count) throw Mistake($"the macro '{name}' takes at most {parameters.Count} arguments");

        var module = File.Declare(macro, Sketch.Names.Like(Sketch.Part(Owner, name)) + ".", Module);
        var inside = new Equation(File, module, Owner, [], macro.Place);
        foreach (var (i, parameter) in parameters.Index())
        {
            module.Arguments[Identifier.Key(parameter.Text)] = Shared(i < call.Parts.Length ? Lower(call.Parts[i])
                : new XmileParser(parameter["default"] ?? "", $"the macro '{name}'", parameter.Place).Values() is [var usual]
                    ? inside.Lower(usual)
                : throw Mistake($"the macro '{name}' needs a value for '{parameter.Text}'"));
        }

        File.Define(module);
        return inside.Read(macro.Child("eqn")) ?? throw macro.Mistake($"The macro '{name}' has no equation.");
    }

    private static string Advice(string key, IEnumerable<string> known) =>
        Spelling.Suggest(key, known) is [_, ..] near ? "." + near : "";
}
