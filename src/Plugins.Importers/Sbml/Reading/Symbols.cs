using PoissonPlatform.Plugins.Importers.Xml;

namespace PoissonPlatform.Plugins.Importers.Sbml;

/// <summary>The ids of a model, each with the assignments and rules that aim at it.</summary>
internal sealed class Symbols
{
    private readonly OrderedDictionary<string, Symbol> symbols = [];

    public Symbols(Tag model)
    {
        var reactions = model.Members("listOfReactions").ToList();
        var references = reactions.SelectMany(r => r.Members("listOfReactants").Concat(r.Members("listOfProducts"))).ToList();
        foreach (var tag in model.Members("listOfCompartments").Concat(model.Members("listOfSpecies"))
            .Concat(model.Members("listOfParameters")).Concat(references.Where(tag => tag["id"] is not null)).Concat(reactions))
        {
            Declare(new Symbol(tag));
        }

        Fresh = new FreshNames(symbols.Keys);
        foreach (var species in All.Where(symbol => symbol.IsSpecies))
            species.Compartment = Named(species.Tag, "compartment", "compartment");
        foreach (var reference in references.Where(tag => tag["id"] is not null))
            symbols[reference.Required("id")].AssignmentRule = reference.Child("stoichiometryMath")?.Math();
        foreach (var rule in model.Members("listOfRules")) AddRule(rule);
        foreach (var assignment in model.Members("listOfInitialAssignments")) AddInitial(assignment);
        foreach (var assignment in model.Members("listOfEvents").SelectMany(e => e.Members("listOfEventAssignments")))
            AddEvent(assignment);
    }

    public IEnumerable<Symbol> All => symbols.Values;

    public FreshNames Fresh { get; }

    public Symbol Get(string id, Place place) => symbols.GetValueOrDefault(id)
        ?? throw new ModelException($"'{id}' is not declared.{Spelling.Suggest(id, symbols.Keys)}", place);

    /// <summary>The symbol that one of our names belongs to, if any.</summary>
    public Symbol? Behind(string name) => symbols.GetValueOrDefault(name.Trim('[', ']'));

    /// <summary>The symbol that an attribute names, which must be of the given kind if there is one.</summary>
    public Symbol Named(Tag tag, string attribute, string? kind = null)
    {
        var symbol = Get(tag.Required(attribute), tag.PlaceOf(attribute));
        return kind is null || symbol.Tag.Name == kind
            ? symbol
            : throw new ModelException($"'{attribute}' must name a {kind}, not the {symbol}.", tag.PlaceOf(attribute));
    }

    private void Declare(Symbol symbol)
    {
        if (symbol.Id.AsSpan().ContainsAny('[', ']'))
            throw new ModelException(
                $"The id '{symbol.Id}' holds a bracket, which SBML does not allow.", symbol.Tag.PlaceOf("id"));
        if (!symbols.TryAdd(symbol.Id, symbol))
            throw symbol.Tag.Mistake($"'{symbol.Id}' is declared twice; first on line {symbols[symbol.Id].Tag.Place.Line}.");
    }

    // Since level 3 version 2 the mathematics may be absent, and then the element has no effect.
    private void AddRule(Tag rule)
    {
        if (rule.Math() is not { } math) return;
        var target = Changing(rule);
        if (target.HasRule) throw rule.Mistake($"The {target} has two rules.");
        if (rule.Name == "rateRule") (target.RateRule, target.RateFlow) = (math, Fresh.Like(target.Id + "_rate"));
        else target.AssignmentRule = math;
    }

    private void AddInitial(Tag assignment)
    {
        if (assignment.Math() is not { } math) return;
        var target = Settable(assignment, "symbol");
        if (target.InitialAssignment is not null || target.AssignmentRule is not null)
            throw assignment.Mistake($"The {target} already has an initial assignment or an assignment rule.");
        target.InitialAssignment = math;
    }

    private void AddEvent(Tag assignment)
    {
        if (assignment.Math() is null) return;
        var target = Changing(assignment);
        if (target.AssignmentRule is not null)
            throw assignment.Mistake($"No event can set the {target}: it has an assignment rule.");
        target.IsSetByEvent = true;
    }

    private Symbol Changing(Tag setter)
    {
        var target = Settable(setter, "variable");
        return target.Tag.Flag("constant") == true
            ? throw setter.Mistake($"<{setter.Name}> cannot change the {target}, which has constant=\"true\".")
            : target;
    }

    private Symbol Settable(Tag setter, string attribute)
    {
        var target = Named(setter, attribute);
        return target.Tag.Name == "reaction"
            ? throw setter.Mistake($"Only its kinetic law sets the rate of the {target}.")
            : target;
    }
}
