namespace PoissonPlatform.Plugins.Importers.Sbml;

/// <summary>
/// A net rate gives the right drift but too little chance, so a reversible reaction becomes two flows.
/// Its own name stays as a formula for the net rate.
/// </summary>
internal static class ReversibleReactions
{
    private const string NoParts =
        "it is a reversible reaction whose rate cannot be split into a forward rate minus a reverse rate. "
        + "Write it as two reactions, or give it reversible=\"false\" if it never runs backwards";

    public static Model Split(Model model, HashSet<string> reversible, FreshNames fresh)
    {
        var definitions = new Definitions(model);
        List<Flow> flows = [];
        List<Formula> netRates = [];
        foreach (var flow in model.Flows)
        {
            var mayBeRandom = flow.Sources.Concat(flow.Targets)
                .Any(term => definitions.Find(term.State) is not State { Kind: StateKind.Level });
            var parts = reversible.Contains(flow.Name) && mayBeRandom
                ? new RateSplitter(definitions, flow).Split()
                : new(flow.Rate, null);
            if (parts is not { Reverse: { } reverse })
            {
                flows.Add(parts is null ? flow with { NotRandomBecause = NoParts } : flow);
                continue;
            }

            var there = flow with { Name = fresh.Like(flow.Name + "_forward"), Rate = parts.Forward ?? 0 };
            var turned = flow with { Sources = flow.Targets, Targets = flow.Sources };
            var back = turned with { Name = fresh.Like(flow.Name + "_reverse"), Rate = reverse };
            flows.AddRange(there, back);
            netRates.Add(new Formula(flow.Name, new Reference(there.Name) - new Reference(back.Name)) { Place = flow.Place });
        }

        return model with { Flows = [.. flows], Formulas = [.. model.Formulas, .. netRates] };
    }
}
