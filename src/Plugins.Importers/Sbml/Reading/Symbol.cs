using PoissonPlatform.Plugins.Importers.Xml;

namespace PoissonPlatform.Plugins.Importers.Sbml;

/// <summary>
/// An id that has a value: a compartment, species, parameter, species reference or reaction. It knows what sets it.
/// </summary>
internal sealed class Symbol(Tag tag)
{
    public Tag Tag => tag;

    public string Id { get; } = tag.Required("id");

    public bool IsSpecies => tag.Name == "species";

    /// <summary>A species' compartment.</summary>
    public Symbol? Compartment { get; set; }

    /// <summary>The MathML of its initial assignment.</summary>
    public Tag? InitialAssignment { get; set; }

    /// <summary>The MathML of its assignment rule.</summary>
    public Tag? AssignmentRule { get; set; }

    /// <summary>The MathML of its rate rule.</summary>
    public Tag? RateRule { get; set; }

    /// <summary>The name of the flow that carries its rate rule.</summary>
    public string? RateFlow { get; set; }

    public bool IsSetByEvent { get; set; }

    /// <summary>Whether some mathematics or reaction needs its value.</summary>
    public bool IsNeeded { get; set; }

    public bool HasRule => AssignmentRule is not null || RateRule is not null;

    /// <summary>
    /// Whether the id means a concentration where it stands in mathematics. As our name it always means the amount.
    /// </summary>
    public bool MeansConcentration => IsSpecies && tag.Flag("hasOnlySubstanceUnits") != true;

    /// <summary>
    /// Whether the concentration is defined and the amount follows from it. Otherwise the amount is held, and so survives
    /// a change of size. A rate rule on the amount needs the size's rate, which an assignment rule does not give.
    /// </summary>
    public bool HoldsConcentration =>
        MeansConcentration && (AssignmentRule is not null || (RateRule is not null && Compartment!.AssignmentRule is not null));

    public string Concentration => $"[{Id}]";

    /// <summary>Our name for what the id means in mathematics.</summary>
    public string Meaning => MeansConcentration ? Concentration : Id;

    /// <summary>Our name for what is defined or integrated.</summary>
    public string Held => HoldsConcentration ? Concentration : Id;

    /// <summary>Turns a value of what the id means into a value of what is held.</summary>
    public Expr ToHeld(Expr meant) => MeansConcentration && !HoldsConcentration ? meant * Compartment!.Read() : meant;

    /// <summary>The value that the id has in mathematics.</summary>
    public Reference Read(Place? place = null)
    {
        IsNeeded = true;
        if (MeansConcentration) Compartment!.IsNeeded = true;
        return new(Meaning) { Place = place };
    }

    public override string ToString() => $"{(tag.Name == "speciesReference" ? "species reference" : tag.Name)} '{Id}'";
}
