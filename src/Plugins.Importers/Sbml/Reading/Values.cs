namespace PoissonPlatform.Plugins.Importers.Sbml;

/// <summary>
/// Declares compartments, species, parameters and named stoichiometries, with their initial assignments and rules.
/// </summary>
internal sealed class Values(Symbols symbols, MathReader math, Draft draft)
{
    private readonly List<Symbol> missing = [];

    public void Declare()
    {
        foreach (var symbol in symbols.All.Where(symbol => symbol.Tag.Name != "reaction"))
        {
            draft.Add(Held(symbol), symbol.Tag.Place);
            if (symbol.IsSpecies) DeclareOtherMeasure(symbol);
            if (symbol.RateRule is not null) DeclareRateRule(symbol);
        }
    }

    /// <summary>Says which values the file leaves out. Only once all is read is it known which are needed.</summary>
    public void ReportMissing()
    {
        foreach (var symbol in missing)
        {
            if (symbol.Tag.Name == "compartment")
            {
                if (symbol.IsNeeded && symbol.Tag.Number("spatialDimensions") != 0)
                    draft.Warn("A compartment with no size is given 1", symbol.Id);
            }
            else if (symbol.IsNeeded || symbol.RateRule is not null)
            {
                throw symbol.Tag.Mistake(
                    $"The {symbol} has no {(symbol.IsSpecies ? "initial amount or concentration" : "value")}, "
                    + "and no initial assignment or assignment rule gives it one.");
            }
            else
            {
                draft.Warn("What has no value, and is not needed, starts as NaN", symbol.Id);
            }
        }
    }

    private Declaration Held(Symbol symbol)
    {
        if (symbol.AssignmentRule is { } rule) return new Formula(symbol.Held, math.Read(rule));
        var start = symbol.InitialAssignment is { } assignment
            ? symbol.ToHeld(math.Read(assignment))
            : Given(symbol) ?? Missing(symbol);
        var kind = OwnAnnotation.Choice<StateKind>(symbol.Tag, "kind");
        return symbol.RateRule is not null ? new State(symbol.Held, StateKind.Level, start)
            : symbol.IsSpecies || kind is not null ? new State(symbol.Held, kind ?? StateKind.Quantity, start)
            : new Parameter(symbol.Held, start);
    }

    private static Expr? Given(Symbol symbol) => symbol.Tag.Name switch
    {
        "species" => GivenSpecies(symbol),
        "speciesReference" => new Number(symbol.Tag.Number("stoichiometry") ?? 1),
        var kind => symbol.Tag.Number(kind == "compartment" ? "size" : "value") is { } value ? new Number(value) : null,
    };

    private static Expr? GivenSpecies(Symbol species) =>
        (species.Tag.Number("initialAmount"), species.Tag.Number("initialConcentration")) switch
        {
            (not null, not null) =>
                throw species.Tag.Mistake($"The {species} has both an initial amount and an initial concentration."),
            ({ } amount, _) => species.HoldsConcentration ? (Expr)amount / species.Compartment!.Read() : new Number(amount),
            (_, { } density) =>
                species.HoldsConcentration || density == 0 ? new Number(density) : (Expr)density * species.Compartment!.Read(),
            _ => null,
        };

    private Number Missing(Symbol symbol)
    {
        missing.Add(symbol);
        return new Number(symbol.Tag.Name == "compartment" ? 1 : double.NaN);
    }

    private void DeclareOtherMeasure(Symbol species)
    {
        Expr held = new Reference(species.Held), size = new Reference(species.Compartment!.Id);
        Formula other = species.HoldsConcentration ? new(species.Id, held * size) : new(species.Concentration, held / size);
        draft.Add(other, species.Tag.Place);

        // A state's final value is an output anyway, and so every species has one.
        if (species.HoldsConcentration || species.AssignmentRule is not null)
            draft.Outputs.Add(new Output(species.Id, new Reference(species.Id)) { Place = species.Tag.Place });
    }

    // A rule on a concentration moves the amount by the product rule: (c V)' = V c' + c V'.
    private void DeclareRateRule(Symbol symbol)
    {
        var (rule, scaled) = (symbol.RateRule!, symbol.MeansConcentration && !symbol.HoldsConcentration);
        draft.Add(new Flow(symbol.RateFlow!, [], [new(symbol.Held, scaled ? symbol.Compartment!.Read() : 1)], math.Read(rule)),
            rule.Place);
        if (scaled && symbol.Compartment!.RateFlow is { } growth)
            draft.Add(new Flow(symbols.Fresh.Like(symbol.Id + "_growth"), [], [new(symbol.Id, 1)],
                symbol.Read() * new Reference(growth)), rule.Place);
    }
}
