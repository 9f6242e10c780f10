namespace PoissonPlatform.Plugins.Importers.Pos;

/// <summary>Spells out a script as a flat model. Dims, arrays and constants are worked out on demand, in any order.</summary>
internal sealed class Expander
{
    private readonly Script script;
    private readonly Mistakes mistakes = new();
    private readonly ILookup<(bool Output, string Name), DeclarationStatement> statements;
    private readonly Dictionary<(bool Output, string Name), Family> families = [];
    private readonly HashSet<string> parameters;
    private readonly HashSet<string> tables;
    private readonly HashSet<string> indexNames = [];
    private readonly List<string> resolving = [];

    public Expander(Script script, DataFiles files)
    {
        (this.script, Files) = (script, files);
        statements = script.Declarations.ToLookup(statement => (statement.Keyword == "output", statement.Head.Text));
        parameters = [.. script.Declarations.Where(s => s.Keyword == "param").Select(s => s.Head.Text)];
        tables = [.. script.Declarations.Where(s => s.Keyword == "table" && !s.Head.Quoted).Select(s => s.Head.Text)];
        foreach (var (head, values) in Sized) values.Prepend(head).ToList().ForEach(NoteIndexNames);
        (Constants, Lowering) = (new Constants(this), new Lowering(this));
        Dims = new Dims(this, script, mistakes);
    }

    public Budget Budget { get; } = new();

    public DataFiles Files { get; }

    public Dims Dims { get; }

    public Constants Constants { get; }

    public Lowering Lowering { get; }

    public IEnumerable<string> Names => statements.Select(group => group.Key.Name);

    private IEnumerable<(NameSyntax Head, List<Syntax> Values)> Sized =>
        script.Declarations.Select(s => (s.Head, s.Values)).Concat(script.Events.Select(s => (s.Head, s.Values)));

    public Model Expand(Model model)
    {
        foreach (var name in script.Dims.Keys) mistakes.Attempt(() => Dims.Named(name));
        mistakes.ThrowIfAny();
        var foreseen = 0.0;
        foreach (var (head, values) in Sized) Budget.Foresee(foreseen += LeastTerms(head, values), head.Place);
        foreach (var group in statements) mistakes.Attempt(() => FamilyOf(group.Key));
        mistakes.ThrowIfAny();

        var declarations = new List<Declaration>();
        var events = new List<ModelEvent>();
        var whole = new Element(this, new Combination([], null));
        foreach (var statement in script.Declarations) mistakes.Attempt(() => declarations.AddRange(Build(statement)));
        foreach (var each in script.Events)
            mistakes.Attempt(() => events.AddRange(new Extent(this, each.Head).Elements.Select(each.Build)));
        foreach (var setting in script.Settings) mistakes.Attempt(() => model = setting(model, whole));
        mistakes.ThrowIfAny();

        return model with
        {
            Parameters = [.. declarations.OfType<Parameter>().Select(Constants.Mark)],
            States = [.. declarations.OfType<State>()],
            Formulas = [.. declarations.OfType<Formula>()],
            Flows = [.. declarations.OfType<Flow>()],
            Stages = [.. declarations.OfType<Stage>()],
            Queues = [.. declarations.OfType<ServiceQueue>()],
            Noises = [.. declarations.OfType<Noise>()],
            Tables = [.. declarations.OfType<Table>()],
            Outputs = [.. declarations.OfType<Output>()],
            Events = [.. events],
            Warnings = [.. model.Warnings, .. Files.Warnings],
        };
    }

    public bool IsParameter(string name) => parameters.Contains(name);

    /// <summary>Whether some statement uses this name for an index.</summary>
    public bool IsIndexName(string name) => indexNames.Contains(name) || script.Dims.ContainsKey(name);

    public bool IsDeclared(string name) => statements.Contains((false, name)) || statements.Contains((true, name));

    public bool IsDeclaredBare(string name) => statements[(false, name)].Any(statement => !statement.Head.Quoted);

    /// <summary>Whether a call is to a table. One that is declared in backticks hides no function of its name.</summary>
    public bool IsTable(NameSyntax callee) => !callee.Parts.IsEmpty || tables.Contains(callee.Text)
        || (callee.Quoted && statements.Contains((false, callee.Text)));

    /// <summary>What is declared under a name. Outputs have names of their own.</summary>
    public Family? FamilyOf(string name, bool output) =>
        families.GetValueOrDefault((output, name)) ?? (statements.Contains((output, name)) ? FamilyOf((output, name)) : null);

    public double Constant(Syntax syntax, Scope? scope, string purpose, Dim? axis = null) =>
        Constants.Evaluate(Lowering.Lower(syntax, scope, axis), purpose);

    /// <summary>Does work that may call for other such work, and refuses a circle or an endless chain of it.</summary>
    public T Resolve<T>(string what, Place place, Func<T> work)
    {
        if (resolving.IndexOf(what) is >= 0 and var first)
            throw new ModelException(
                $"These depend on each other: {string.Join(" -> ", resolving.Skip(first))} -> {what}.", place);
        if (resolving.Count >= Limits.ExpressionDepth)
            throw new ModelException(
                $"This chain of constants passes the limit on expression depth, {Limits.ExpressionDepth}.", place);
        resolving.Add(what);
        try
        {
            return work();
        }
        finally
        {
            resolving.RemoveAt(resolving.Count - 1);
        }
    }

    private Family FamilyOf((bool Output, string Name) key) => families.GetValueOrDefault(key) ?? (families[key] = Gather(key));

    private Family Gather((bool Output, string Name) key) =>
        Resolve($"the elements of {key.Name}", statements[key].First().Head.Place, () => new Family(this, statements[key]));

    private IEnumerable<Declaration> Build(DeclarationStatement statement) =>
        FamilyOf((statement.Keyword == "output", statement.Head.Text)).Listed(statement)
            .Select(winner => winner.Statement.Build(winner.Element) with { Place = winner.Statement.Head.Place });

    private void NoteIndexNames(Syntax syntax)
    {
        if (syntax is BinderSyntax binder) indexNames.Add(binder.Index);
        foreach (var part in syntax.Parts) NoteIndexNames(part);
    }

    // A bound from below, so that a model far past the limit is refused before any of it is built.
    private double LeastTerms(NameSyntax head, List<Syntax> values) =>
        new Subscripts(this, head.Parts, null).KnownCount() is var count && count > Limits.ArrayElements
            ? throw Budget.TooManyElements(head.Place)
            : count * values.Sum(LeastTerms);

    private double LeastTerms(Syntax syntax) => syntax switch
    {
        CallSyntax { Parts: [BinderSyntax, .., var body] } call =>
            new Subscripts(this, call.Parts[..^1], null).KnownCount() * (1 + LeastTerms(body)),
        CallSyntax { Callee.Text: "if" } or ListSyntax or NameSyntax => 1,
        _ => 1 + syntax.Parts.Sum(LeastTerms),
    };
}
