namespace PoissonPlatform.Plugins.Importers.Sbml;

/// <summary>
/// Gives each <c>delay</c> its values from before the start. Our <c>lag</c> holds the first value there, but in SBML
/// initial assignments and assignment rules hold at negative times too, and no rate rule or reaction has begun.
/// </summary>
internal sealed class History(Definitions definitions, HashSet<string> ratesOfChange)
{
    private readonly Budget budget = new();

    public static Model Complete(Model model, HashSet<string> ratesOfChange)
    {
        if (!model.Contains(node => node is Call { Function: Function.Lag })) return model;
        var history = new History(new Definitions(model), ratesOfChange);
        return model.Rewrite((expr, owner) => expr.Rewrite(node => history.Complete(node, atStart: owner is Parameter or State)));
    }

    private Expr Complete(Expr node, bool atStart)
    {
        if (node is not Call { Function: Function.Lag, Arguments: [var x, var wait], Place: { } place }) return node;
        var recorded = atStart ? x : node;
        if (!HasHistory(x)) return recorded;
        return budget.Use(new Call(Function.If, new Now() < wait, Before(x, new Now() - wait, place), recorded), place);
    }

    private bool HasHistory(Expr expr) => Definitions.Reach(expr, definitions.AtStart)
        .Any(node => node is Now || (node is Reference read && ratesOfChange.Contains(read.Name)));

    private Expr Before(Expr expr, Expr time, Place place)
    {
        using var level = budget.Enter(place);
        return expr switch
        {
            Now => budget.Use(time, place),
            Call { Function: Function.Initial } => expr,
            Call { Function: Function.Lag, Arguments: [var x, var wait] } => Before(x, time - Before(wait, time, place), place),
            Draw => throw new ModelException(
                "A delay of a value that is drawn anew at times before the start is not supported.", place),
            Reference read when ratesOfChange.Contains(read.Name) => 0,
            Reference read when HasHistory(read) => Before(definitions.AtStart(read.Name)!, time, place),
            Reference => definitions.Varies(expr) ? new Call(Function.Initial, expr) : expr,
            _ => expr with { Arguments = [.. expr.Arguments.Select(argument => Before(argument, time, place))] },
        };
    }
}
