using System.Xml.Linq;

namespace PoissonPlatform.Plugins.Importers.Sbml;

/// <summary>Lays a plain model out as SBML's elements.</summary>
internal sealed class Document
{
    private static readonly XNamespace Core = Addresses.Core;
    private static readonly XNamespace Own = Addresses.Poisson;

    private readonly Model model;
    private readonly Definitions definitions;
    private readonly Roles roles;
    private readonly ILookup<string, Expr> changes;
    private readonly Ids ids;
    private readonly MathWriter math;
    private readonly string common;
    private readonly List<XElement> initialAssignments = [];
    private readonly List<XElement> rules = [];

    public Document(Model model)
    {
        (this.model, definitions, roles) = (model, new Definitions(model), new Roles(model));
        ids = new Ids([.. model.Declarations.Concat(model.Outputs).Select(declaration => declaration.Name)]);
        changes = Definitions.Changes(model.Flows);
        math = new MathWriter(ids, roles);
        common = ids.Another("compartment");
    }

    public XElement Root()
    {
        // The lists come first, since making them gathers the assignments and rules, and finds whether anything is drawn.
        var values = model.Declarations.Where(d => d is not Flow && !roles.IsSpecies(d.Name))
            .ToLookup(d => roles.Compartments.Contains(d.Name));
        var compartments = List(
            "listOfCompartments", values[true].Select(d => Valued("compartment", "size", d)).Concat(CommonCompartment()));
        var species = List("listOfSpecies", roles.Species.Select(Species));
        var parameters = List("listOfParameters", values[false].Select(d => Valued("parameter", "value", d)));
        var reactions = List("listOfReactions", model.Flows.Select(Reaction));
        var events = List("listOfEvents", model.Events.Select(Event));
        var body = Element(
            "model", Set("id", ids.Another(model.Name)), Set("name", Ids.Printable(model.Name)), Notes(), RunAnnotation(),
            compartments, species, parameters, List("listOfInitialAssignments", initialAssignments),
            List("listOfRules", rules), reactions, events);

        XAttribute[] package = [new(XNamespace.Xmlns + "distrib", Addresses.Distrib),
            new(XName.Get("required", Addresses.Distrib), true)];
        return Element(
            "sbml", Set("xmlns", Addresses.Core), Set("level", 3), Set("version", 2), math.UsesDistrib ? package : null, body);
    }

    private IEnumerable<XElement> CommonCompartment() => roles.Species.Exists(species => species.Compartment is null)
        ? [Element("compartment", Set("id", common), Set("size", 1), Set("constant", true))]
        : [];

    private XElement Valued(string kind, string attribute, Declaration declaration) => Element(
        kind, Naming(declaration.Name), Define(ids[declaration.Name], attribute, declaration),
        Set("constant", declaration is Parameter && !definitions.IsSetByEvent(declaration.Name)), Kind(declaration));

    private XElement Species(Species species) => Element(
        "species", Naming(species.Name), Set("compartment", species.Compartment is null ? common : ids[species.Compartment]),
        Define(ids[species.Name], species.HoldsConcentration ? "initialConcentration" : "initialAmount", species.Held),
        Set("hasOnlySubstanceUnits", !species.HoldsConcentration), Set("boundaryCondition", false), Set("constant", false),
        Kind(species.Held));

    /// <summary>
    /// Gathers the assignment and rule that a value needs, and gives the attribute for one that starts at a number.
    /// </summary>
    private XAttribute? Define(string id, string attribute, Declaration declaration)
    {
        var value = definitions.AtStart(declaration.Name)!;
        if (declaration is State && !roles.Reacts(declaration.Name) && changes.Contains(declaration.Name))
            rules.Add(Element("rateRule", Set("variable", id), math.Value(Operators.Sum([.. changes[declaration.Name]]))));
        if (declaration is Formula) rules.Add(Element("assignmentRule", Set("variable", id), math.Value(value)));
        else if (value is Number number) return Set(attribute, MathWriter.Text(number.Value));
        else initialAssignments.Add(Element("initialAssignment", Set("symbol", id), math.Value(value)));
        return null;
    }

    private XElement Reaction(Flow flow)
    {
        var touched = flow.Sources.Concat(flow.Targets).Select(term => term.State).Where(roles.Reacts).ToList();
        var isDeterministic = flow.Timing is null
            && touched.TrueForAll(name => definitions.Find(name) is State { Kind: StateKind.Level });
        var modifiers = flow.Rate.Walk().OfType<Reference>().Select(read => roles.SpeciesOf(read.Name)?.Name).OfType<string>()
            .Except(touched);
        return Element(
            "reaction", Naming(flow.Name), Set("reversible", isDeterministic || flow.NotRandomBecause is not null),
            flow.Timing is { } timing ? Annotation("flow", Set("by", Word(timing))) : null,
            List("listOfReactants", Side(flow, flow.Sources)), List("listOfProducts", Side(flow, flow.Targets)),
            List("listOfModifiers", modifiers.Select(name => Element("modifierSpeciesReference", Set("species", ids[name])))),
            Element("kineticLaw", math.Value(flow.Rate)));
    }

    private IEnumerable<XElement> Side(Flow flow, ImmutableArray<Term> terms) =>
        terms.Where(term => roles.Reacts(term.State)).Select(term => SpeciesReference(flow, term));

    private XElement SpeciesReference(Flow flow, Term term)
    {
        var reference = Element("speciesReference", Set("species", ids[term.State]), Set("constant", term.Amount is Number));
        var id = term.Amount is Number ? null : ids.Another($"{flow.Name}_{term.State}");
        reference.Add(term.Amount is Number number ? Set("stoichiometry", MathWriter.Text(number.Value)) : Set("id", id!));
        if (id is not null) rules.Add(Element("assignmentRule", Set("variable", id), math.Value(term.Amount)));
        return reference;
    }

    private XElement Event(ModelEvent e)
    {
        var trigger = (When)e.Trigger;
        var assignments = e.Actions.Cast<Assignment>().Select(set =>
            Element(
                "eventAssignment", Set("variable", ids[roles.SpeciesOf(set.Target)?.Name ?? set.Target]), math.Value(set.Value)));
        return Element(
            "event", e.Name is null ? null : Set("id", ids.Another(e.Name)), Set("useValuesFromTriggerTime", e.ValuesFromTrigger),
            Element("trigger", Set("initialValue", !trigger.FiresAtStart), Set("persistent", e.Persistent),
                math.Condition(trigger.Condition)),
            Part(Core + "priority", e.Precedence), Part(Core + "delay", e.Delay), List("listOfEventAssignments", assignments));
    }

    private XElement? Notes()
    {
        XNamespace xhtml = "http://www.w3.org/1999/xhtml";
        var paragraphs = new[] { model.Description, model.Source }.Where(text => text.Length > 0).Select(Ids.Printable).ToList();
        return paragraphs.Count == 0
            ? null
            : Element("notes", new XElement(xhtml + "body", paragraphs.Select(text => new XElement(xhtml + "p", text))));
    }

    private XElement RunAnnotation() => Annotation(
        "run", model.Method is { } method ? Set("method", Word(method)) : null,
        model.Integrator is { } integrator ? Set("integrator", Word(integrator)) : null,
        Part(Own + "end", model.Time.End), Part(Own + "step", model.Time.Step), Part(Own + "stop", model.StopWhen),
        model.Outputs.Select(output => new XElement(Own + "output", Set("id", ids[output.Name]), math.Value(output.Value))));

    private XElement? Part(XName name, Expr? value) => value is null ? null : new XElement(name, math.Value(value));

    private XAttribute[] Naming(string name) =>
        ids[name] == name ? [Set("id", name)] : [Set("id", ids[name]), Set("name", Ids.Printable(name))];

    private static XElement? Kind(Declaration declaration) =>
        declaration is State { Kind: not StateKind.Quantity } state ? Annotation("state", Set("kind", Word(state.Kind))) : null;

    private static XElement Annotation(string name, params object?[] content) =>
        Element("annotation", new XElement(Own + name, new XAttribute(XNamespace.Xmlns + "poisson", Addresses.Poisson), content));

    private static string Word<T>(T choice) where T : struct, Enum => choice.ToString().ToLowerInvariant();

    private static XElement? List(string name, IEnumerable<XElement> members) =>
        members.ToList() is [_, ..] all ? Element(name, all) : null;

    private static XElement Element(string name, params object?[] content) => new(Core + name, content);

    private static XAttribute Set(string name, object value) => new(name, value);
}
