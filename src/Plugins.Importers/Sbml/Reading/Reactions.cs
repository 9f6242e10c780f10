using PoissonPlatform.Plugins.Importers.Xml;

namespace PoissonPlatform.Plugins.Importers.Sbml;

/// <summary>Declares each reaction as a flow, and its local parameters as <c>reaction_parameter</c>.</summary>
internal sealed class Reactions(Tag model, Symbols symbols, MathReader math, Draft draft)
{
    public HashSet<string> Reversible { get; } = [];

    public void Declare()
    {
        foreach (var reaction in model.Members("listOfReactions"))
        {
            var id = reaction.Required("id");
            var flow = new Flow(id, Side(reaction, "listOfReactants"), Side(reaction, "listOfProducts"), Rate(reaction, id))
            {
                Timing = OwnAnnotation.Choice<FlowTiming>(reaction, "by"),
            };
            draft.Add(flow is { Sources: [], Targets: [] } ? new Formula(id, flow.Rate) : flow, reaction.Place);
            if (reaction.Flag("reversible") ?? true) Reversible.Add(id);
        }
    }

    private Expr Rate(Tag reaction, string id)
    {
        if (reaction.Child("kineticLaw") is not { } law || law.Math() is not { } rate)
        {
            draft.Warn("A reaction with no kinetic law never happens", id);
            return 0;
        }

        var locals = new Dictionary<string, Expr>();
        foreach (var local in law.Members("listOfParameters").Concat(law.Members("listOfLocalParameters")))
        {
            var name = local.Required("id");
            var value = local.Number("value")
                ?? throw local.Mistake($"The local parameter '{name}' of reaction '{id}' has no value.");
            if (!locals.TryAdd(name, draft.Add(new Parameter(symbols.Fresh.Like($"{id}_{name}"), value), local.Place)))
                throw local.Mistake($"Reaction '{id}' declares '{name}' twice.");
        }

        return math.Read(rate, locals);
    }

    private ImmutableArray<Term> Side(Tag reaction, string list) => [.. reaction.Members(list).Select(TermOf).OfType<Term>()];

    private Term? TermOf(Tag reference)
    {
        var species = symbols.Named(reference, "species", "species");
        if (species.Tag.Flag("boundaryCondition") == true) return null;
        if (species.HasRule || species.Tag.Flag("constant") == true)
        {
            throw reference.Mistake(
                $"A reaction cannot change the {species}, which {(species.HasRule ? "has a rule" : "is constant")}. "
                + "Give it boundaryCondition=\"true\".");
        }

        species.IsNeeded = true;
        var amount = Stoichiometry(reference);
        var converter = species.Tag["conversionFactor"] is null ? model : species.Tag;
        if (converter["conversionFactor"] is not null)
        {
            var factor = symbols.Named(converter, "conversionFactor").Read();
            amount = amount is Number { Value: 1 } ? factor : amount * factor;
        }

        return new Term(species.Id, amount) { Place = reference.Place };
    }

    private Expr Stoichiometry(Tag reference) =>
        reference["id"] is not null ? symbols.Named(reference, "id").Read()
        : reference.Child("stoichiometryMath")?.Math() is { } formula ? math.Read(formula)
        : reference.Number("stoichiometry") ?? 1;
}
