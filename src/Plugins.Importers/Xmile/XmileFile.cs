using PoissonPlatform.Plugins.Importers.Infix;
using PoissonPlatform.Plugins.Importers.StockAndFlow;
using PoissonPlatform.Plugins.Importers.Xml;

namespace PoissonPlatform.Plugins.Importers.Xmile;

/// <summary>
/// Spells out a file's modules, macros and arrays into one sketch: first all the names, then what they stand for.
/// </summary>
internal sealed class XmileFile
{
    private const int DeepestModule = 30;

    private readonly Tag root;
    private readonly Dictionary<string, Dimension> dimensions = [];
    private readonly Dictionary<Tag, ImmutableArray<Syntax>> parsed = new(ReferenceEqualityComparer.Instance);
    private double elements;

    public XmileFile(Tag root, Tag main)
    {
        this.root = root;
        Sketch = SimSpecs.Read(main.Child("sim_specs") ?? root.Child("sim_specs")
            ?? throw root.Mistake("The file has no <sim_specs>."));
        var maker = $"{root.Child("header")?.Child("vendor")?.Text} {root.Child("header")?.Child("product")?.Text}";
        Builtins = new XmileBuiltins(Sketch, maker.Contains("Vensim", StringComparison.Ordinal)
            || maker.Contains("sdCloud", StringComparison.Ordinal));
        Plumbing = new Plumbing(this, root);
        foreach (var tag in root.All("dimensions").Concat(main.All("dimensions")).SelectMany(list => list.All("dim")))
        {
            var dimension = new Dimension(tag);
            Count(dimension.Size, tag);
            if (!dimensions.TryAdd(Identifier.Key(dimension.Name), dimension))
                throw tag.Mistake($"'{dimension.Name}' is declared twice.");
        }

        foreach (var macro in root.All("macro")) Macros[Identifier.Key(macro.Required("name"))] = macro;
    }

    public Sketch Sketch { get; }

    public Builtins Builtins { get; }

    public Plumbing Plumbing { get; }

    public Dictionary<string, Tag> Macros { get; } = [];

    public IEnumerable<Dimension> Dimensions => dimensions.Values;

    public Dimension? Dimension(string name) => dimensions.GetValueOrDefault(Identifier.Key(name));

    public ImmutableArray<Syntax> Parse(Tag tag, string owner) => parsed.TryGetValue(tag, out var known) ? known
        : parsed[tag] = new XmileParser(tag.Text, $"'{owner}'", tag.Place).Values();

    public Module Declare(Tag definition, string prefix, Module? parent)
    {
        var depth = 0;
        for (var outer = parent; outer is not null; outer = outer.Parent)
        {
            if (ReferenceEquals(outer.Definition, definition) || ++depth > DeepestModule)
                throw definition.Mistake(
                    $"'{definition["name"]}' uses itself or lies over {DeepestModule} deep, which is not supported.");
        }

        Count(1, definition);
        var module = new Module(definition, prefix, parent);
        foreach (var tag in module.Declarations.Where(tag => tag.Prefix == "" && tag.Name != "group"))
        {
            Unsupported.RefuseIn(tag);
            var (key, name) = (Identifier.Key(tag.Required("name")), prefix + Identifier.Shown(tag.Required("name")));
            var isNew = tag.Name == "module" ? module.Children.TryAdd(key, (tag, Declare(ModelOf(tag), name + ".", module)))
                : module.Variables.TryAdd(key, Declare(tag, module, name));
            if (!isNew) throw tag.Mistake($"'{name}' is declared twice.");
        }

        return module;
    }

    public void Define(Module module)
    {
        module.Connect();
        var variables = module.All().ToList();
        foreach (var variable in variables) DeclareGraphs(variable);
        foreach (var variable in variables.Where(each => !each.IsFunction))
        {
            for (var element = 0; element < variable.Count; element++) Define(variable, element);
        }

        foreach (var stock in variables.Where(each => each is { Tag.Name: "stock", Input: null })) Plumbing.Join(stock);
    }

    public Equation EquationOf(Variable variable, int element) =>
        new(this, variable.Module, variable.Names[element], variable.Members(element), variable.Tag.Place);

    /// <summary>
    /// An element's own equation: from its &lt;element&gt;, its turn in a list, or the one that applies to all.
    /// </summary>
    public Expr? ValueOf(Variable variable, int element)
    {
        var equation = EquationOf(variable, element);
        if (variable.Own(element)?.Child("eqn") is { } own) return equation.Read(own);
        var tags = variable.Tag.All("eqn").ToList();
        if (tags.Count > 1 && tags.Count == variable.Count) return equation.Read(tags[element]);
        var values = tags.Count == 1 ? Parse(tags[0], variable.Name) : [.. tags.SelectMany(tag => Parse(tag, variable.Name))];
        return values.Length == 0 ? null
            : values.Length == 1 || values.Length == variable.Count
                ? (equation with { Place = tags[0].Place }).Lower(values[element % values.Length])
            : throw tags[0].Mistake($"'{variable.Name}' has {values.Length} values for {variable.Count} elements.");
    }

    private Tag ModelOf(Tag module)
    {
        var name = module["model_name"] ?? module["simlin:model_name"] ?? module.Required("name");
        return root.All("model").FirstOrDefault(model => Identifier.Key(model["name"] ?? "") == Identifier.Key(name))
            ?? throw module.Mistake($"The file has no <model> named '{name}'. Models in other files are not read.");
    }

    private Variable Declare(Tag tag, Module module, string name)
    {
        ImmutableArray<Dimension> sides = [.. (tag.Child("dimensions")?.All("dim") ?? []).Select(dim =>
            Dimension(dim.Required("name")) ?? throw dim.Mistake($"There is no dimension '{dim["name"]}'."))];
        Count(sides.Aggregate(1.0, (count, side) => count * side.Size), tag);
        var variable = new Variable(tag, module, name, sides);
        variable.Names.AddRange(Enumerable.Range(0, variable.Count).Select(element => Sketch.Names.Like(
            sides.IsEmpty ? name : $"{name}[{string.Join(',', variable.Members(element).Select(member => member.Label))}]")));
        return variable;
    }

    private void DeclareGraphs(Variable variable)
    {
        Graph? shared = null;
        Graph Read(Tag tag, string name) => Graph.Read(
            tag.Child("ypts") is null && variable.Module.Find(tag["name"] ?? "") is { Tag.Name: "gf" } named ? named.Tag : tag,
            Sketch.Names.Like(Sketch.Part(name, "table")), Sketch);
        for (var element = 0; element < variable.Count; element++)
        {
            if (variable.Own(element)?.Child("gf") is { } own) variable.Graphs[element] = Read(own, variable.Names[element]);
            else if (variable.Tag.Name == "gf") variable.Graphs[element] =
                shared ??= Graph.Read(variable.Tag, variable.Names[0], Sketch);
            else if (variable.Tag.Child("gf") is { } all) variable.Graphs[element] = shared ??= Read(all, variable.Name);
        }
    }

    private void Define(Variable variable, int element)
    {
        var (name, place, equation) = (variable.Names[element], variable.Tag.Place, EquationOf(variable, element));
        if (variable.Input is { } input)
        {
            Sketch.Set(name, new Subscripts(equation)
                .Select(input, new Syntax(Form.Name, input.Name), at => new Reference(input.Names[at])), place);
            return;
        }

        var value = ValueOf(variable, element);
        if (value is not null && variable.Graphs.TryGetValue(element, out var graph)) value = graph.At(equation.Shared(value));
        if (variable.Tag.Name == "flow") Plumbing.AddFlow(variable, element);
        if (value is null && variable.Tag.Name != "flow") throw variable.Tag.Mistake($"'{name}' has no equation.");
        if (variable.Tag.Name == "stock") Plumbing.AddStock(variable, element, Sketch.Budget.Use(value!, place));
        else if (value is not null) Sketch.Set(name, value, place);
    }

    private void Count(double more, Tag tag)
    {
        if ((elements += more) > Limits.ArrayElements)
            throw tag.Mistake($"The model passes the limit on array elements, {Limits.ArrayElements}.");
    }
}
