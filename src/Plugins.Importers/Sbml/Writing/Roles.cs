namespace PoissonPlatform.Plugins.Importers.Sbml;

/// <summary>A species to write.</summary>
/// <param name="Name">The name of its amount.</param>
/// <param name="Held">What defines it: its amount or its concentration.</param>
/// <param name="Compartment">The name of its size, or null for the common compartment of size 1.</param>
internal sealed record Species(string Name, Declaration Held, string? Compartment)
{
    public bool HoldsConcentration => Held.Name != Name;
}

/// <summary>
/// Settles which names are species and compartments; the rest are parameters. A pair such as <c>S</c> and <c>[S] = S / V</c>,
/// which is what importing gives, goes back to being one species in <c>V</c>.
/// </summary>
internal sealed class Roles
{
    private readonly Dictionary<string, Species> byName = [];

    public Roles(Model model)
    {
        var definitions = new Definitions(model);
        foreach (var formula in model.Formulas)
        {
            if (Pair(formula, definitions) is not { } pair) continue;
            if (IsSpecies(pair.Name) || IsSpecies(pair.Compartment!) || Compartments.Contains(pair.Name)) continue;
            Add(pair, formula.Name, pair.Held.Name);
            Compartments.Add(pair.Compartment!);
        }

        foreach (var state in model.States.Where(state => !IsSpecies(state.Name) && !Compartments.Contains(state.Name)))
            Add(new Species(state.Name, state, null), state.Name);
    }

    public List<Species> Species { get; } = [];

    public HashSet<string> Compartments { get; } = [];

    public bool IsSpecies(string name) => byName.ContainsKey(name);

    /// <summary>The species whose amount or concentration a name is, if any.</summary>
    public Species? SpeciesOf(string name) => byName.GetValueOrDefault(name);

    /// <summary>Whether reactions can change a state. If not, its flows are summed in a rate rule.</summary>
    public bool Reacts(string state) => SpeciesOf(state) is { HoldsConcentration: false };

    private static Species? Pair(Formula formula, Definitions definitions) =>
        formula.Value is Call { Arguments: [Reference held, Reference size] } call && held.Name != size.Name
        && definitions.Find(held.Name) is (State or Formula) and var declaration
        && definitions.Find(size.Name) is Parameter or State or Formula
            ? call.Function switch
            {
                Function.Divide when formula.Name == $"[{held.Name}]" => new(held.Name, declaration, size.Name),
                Function.Multiply when held.Name == $"[{formula.Name}]" => new(formula.Name, declaration, size.Name),
                _ => null,
            }
            : null;

    private void Add(Species species, params string[] names)
    {
        Species.Add(species);
        foreach (var name in names) byName[name] = species;
    }
}
