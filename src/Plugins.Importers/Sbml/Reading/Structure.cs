using PoissonPlatform.Plugins.Importers.Xml;

namespace PoissonPlatform.Plugins.Importers.Sbml;

/// <summary>
/// Holds a file to the elements and attributes of SBML's core, so that a misspelt or misplaced one is not passed over.
/// </summary>
internal static class Structure
{
    private const int MostWarnings = 5;

    // The children of each element, of which those with a star may repeat, and its attributes in any level and version.
    private static readonly Dictionary<string, Rule> Rules = new()
    {
        ["sbml"] = new("model", "level version xmlns"),
        ["model"] = new(
            "listOfFunctionDefinitions listOfUnitDefinitions listOfCompartmentTypes listOfSpeciesTypes listOfCompartments "
            + "listOfSpecies listOfParameters listOfInitialAssignments listOfRules listOfConstraints listOfReactions "
            + "listOfEvents",
            "substanceUnits timeUnits volumeUnits areaUnits lengthUnits extentUnits conversionFactor"),
        ["listOfFunctionDefinitions"] = new("functionDefinition*"),
        ["listOfCompartments"] = new("compartment*"),
        ["listOfSpecies"] = new("species*"),
        ["listOfParameters"] = new("parameter*"),
        ["listOfLocalParameters"] = new("localParameter*"),
        ["listOfInitialAssignments"] = new("initialAssignment*"),
        ["listOfRules"] = new("assignmentRule* rateRule*"),
        ["listOfConstraints"] = new("constraint*"),
        ["listOfReactions"] = new("reaction*"),
        ["listOfReactants"] = new("speciesReference*"),
        ["listOfProducts"] = new("speciesReference*"),
        ["listOfEvents"] = new("event*"),
        ["listOfEventAssignments"] = new("eventAssignment*"),
        ["functionDefinition"] = new("math"),
        ["compartment"] = new("", "size spatialDimensions units outside constant compartmentType"),
        ["species"] = new(
            "", "compartment initialAmount initialConcentration substanceUnits spatialSizeUnits hasOnlySubstanceUnits "
            + "boundaryCondition charge constant speciesType conversionFactor"),
        ["parameter"] = new("", "value units constant"),
        ["localParameter"] = new("", "value units constant"),
        ["initialAssignment"] = new("math", "symbol"),
        ["assignmentRule"] = new("math", "variable"),
        ["rateRule"] = new("math", "variable"),
        ["constraint"] = new("math message"),
        ["reaction"] = new("listOfReactants listOfProducts listOfModifiers kineticLaw", "reversible fast compartment"),
        ["speciesReference"] = new("stoichiometryMath", "species stoichiometry constant"),
        ["stoichiometryMath"] = new("math"),
        ["kineticLaw"] = new("math listOfParameters listOfLocalParameters", "timeUnits substanceUnits"),
        ["event"] = new("trigger delay priority listOfEventAssignments", "useValuesFromTriggerTime timeUnits"),
        ["trigger"] = new("math", "initialValue persistent"),
        ["delay"] = new("math"),
        ["priority"] = new("math"),
        ["eventAssignment"] = new("math", "variable"),
    };

    /// <summary>Refuses a strange element, and gives warnings for strange attributes, which some tools add.</summary>
    public static ImmutableArray<string> Check(Tag root)
    {
        var warnings = new List<string>();
        Check(root, warnings);
        return [.. warnings];
    }

    /// <summary>The members of one of an element's lists. Elements that a package adds to the list are left out.</summary>
    public static IEnumerable<Tag> Members(this Tag owner, string list) =>
        owner.Child(list)?.Children.Where(child => Rules[list].Repeating.Contains(child.Name)) ?? [];

    private static void Check(Tag tag, List<string> warnings)
    {
        if (!Rules.TryGetValue(tag.Name, out var rule)) return;
        foreach (var odd in tag.Attributes.Where(a => a.Name == a.FullName && !rule.Attributes.Contains(a.Name)))
        {
            if (warnings.Count == MostWarnings) break;
            warnings.Add($"{odd.Place}: SBML has no attribute '{odd.Name}' on <{tag.Name}>, so it has no effect."
                + Spelling.Suggest(odd.Name, rule.Attributes));
        }

        var seen = new HashSet<string>();
        foreach (var child in tag.Children.Where(child => child.Name is not ("annotation" or "notes")))
        {
            if (!rule.Children.Contains(child.Name))
            {
                if (child.Namespace != tag.Namespace && child.Namespace is not ("" or Addresses.MathMl)) continue;
                throw child.Mistake(
                    $"SBML has no <{child.FullName}> inside <{tag.Name}>.{Spelling.Suggest(child.Name, rule.Children)}");
            }

            if (!seen.Add(child.Name) && !rule.Repeating.Contains(child.Name))
                throw child.Mistake($"<{tag.Name}> may hold only one <{child.Name}>.");
            Check(child, warnings);
        }
    }

    private sealed class Rule(string children, string attributes = "")
    {
        public HashSet<string> Children { get; } = [.. Words(children).Select(word => word.TrimEnd('*'))];

        public HashSet<string> Repeating { get; } = [.. Words(children).Where(word => word.EndsWith('*'))
            .Select(word => word[..^1])];

        public HashSet<string> Attributes { get; } = [.. Words(attributes), "id", "name", "metaid", "sboTerm", "xmlns"];

        private static string[] Words(string text) => text.Split(' ', StringSplitOptions.RemoveEmptyEntries);
    }
}
