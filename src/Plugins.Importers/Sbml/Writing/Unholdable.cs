namespace PoissonPlatform.Plugins.Importers.Sbml;

/// <summary>Finds the parts of a model that SBML has no way to say.</summary>
internal static class Unholdable
{
    public static void Refuse(Model model)
    {
        foreach (var declaration in model.Declarations)
        {
            if (Fault(declaration) is { } fault) throw Refusal(declaration, fault);
        }

        if (model.Time.Start is not Number { Value: 0 }) throw Refusal(model.Time, "an SBML model starts at time 0");
        var budget = new Budget();
        foreach (var (expr, owner) in model.Expressions()) budget.Use(expr, PlaceOf(owner) ?? new Place(model.Name, 1, 1));
        foreach (var (expr, owner) in model.Expressions().Where(each => each.Owner is Formula or Flow or Model)
            .Concat(model.Events.Where(e => e.Trigger is When).Select(e => (((When)e.Trigger).Condition, (object)e))))
        {
            if (expr.Walk().OfType<Draw>().FirstOrDefault() is { } draw)
                throw Refusal(owner, $"SBML draws only at the start and in events, so it has no place for '{draw}'");
        }
    }

    public static ModelException Refusal(object owner, string fault)
    {
        var subject = owner switch
        {
            Declaration declaration => $"'{declaration.Name}'",
            ModelEvent e => $"The event '{e.Name ?? e.ToString()}'",
            Horizon => "The time",
            _ => "The stop condition",
        };
        return new ModelException($"{subject} cannot be written as SBML: {fault}.", PlaceOf(owner));
    }

    private static Place? PlaceOf(object owner) =>
        owner switch { Declaration d => d.Place, ModelEvent e => e.Place, Horizon time => time.Start.Place, _ => null };

    private static string? Fault(Declaration declaration) => declaration switch
    {
        Stage => "SBML has no stages. A chain of flows can stand for an exponential or Erlang stay",
        ServiceQueue => "SBML has no queues",
        Noise { Correlation: not null } => "SBML has no correlated noise",
        Flow { Coupling: not null } => "SBML's reactions cannot share their draws",
        Table { Y.IsEmpty: false } => "SBML has no tables in two dimensions",
        _ => null,
    };
}
