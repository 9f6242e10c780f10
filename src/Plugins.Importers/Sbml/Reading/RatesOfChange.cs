namespace PoissonPlatform.Plugins.Importers.Sbml;

/// <summary>SBML's <c>rateOf</c>: one formula for each symbol that is asked about, declared once all flows are known.</summary>
internal sealed class RatesOfChange(Symbols symbols, Draft draft)
{
    private readonly OrderedDictionary<Symbol, (string Name, Place Place)> asked = [];

    public HashSet<string> Names => [.. asked.Values.Select(rate => rate.Name)];

    public Expr Of(Expr argument, Place place)
    {
        if (argument is not Reference read) throw new ModelException("'rateOf' takes one id, and nothing else.", place);
        if (symbols.Behind(read.Name) is not { } symbol) return 0;

        var assigned = symbol.AssignmentRule is not null
            || (symbol is { MeansConcentration: true, RateRule: null, Compartment.AssignmentRule: not null });
        if (assigned || symbol.Tag.Name == "reaction")
            throw new ModelException($"SBML gives 'rateOf' no meaning for the {symbol}, whose value comes from an assignment "
                + "rule or a kinetic law.", place);
        if (!asked.ContainsKey(symbol)) asked[symbol] = (symbols.Fresh.Like("rateOf_" + symbol.Id), place);
        return new Reference(asked[symbol].Name) { Place = place };
    }

    public void Declare()
    {
        if (asked.Count == 0) return;
        var changes = Definitions.Changes(draft.Flows);
        foreach (var (symbol, (name, place)) in asked) draft.Add(new Formula(name, Rate(symbol, [.. changes[symbol.Id]])), place);
    }

    // For a concentration c = n / V, c' = (n' - c V') / V.
    private static Expr Rate(Symbol symbol, ImmutableArray<Expr> changes)
    {
        if (symbol.RateFlow is { } rule) return new Reference(rule);
        var amount = Operators.Sum(changes);
        if (!symbol.MeansConcentration) return amount;
        if (symbol.Compartment!.RateFlow is { } growth) amount -= symbol.Read() * new Reference(growth);
        return amount / symbol.Compartment.Read();
    }
}
