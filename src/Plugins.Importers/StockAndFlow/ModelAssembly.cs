using static PoissonPlatform.Plugins.Importers.Infix.Builtins;

namespace PoissonPlatform.Plugins.Importers.StockAndFlow;

/// <summary>Makes the model description from a finished sketch.</summary>
internal static class ModelAssembly
{
    public static Model Of(Sketch sketch, string name, IReadOnlyList<Conveyor> conveyors, bool namesReadLimited)
    {
        if (sketch.Integrator == Integrator.Euler) HoldLags(sketch);
        foreach (var flow in sketch.Flows.Values.Where(flow => flow.IsOneWay))
        {
            if (sketch.Formula(flow.Name) is { } rate and not (Number { Value: >= 0 } or Call { Function: Function.PoissonFlow }))
                sketch.Set(flow.Name, Max(0, rate), flow.Place);
        }

        foreach (var conveyor in conveyors) conveyor.Build();
        foreach (var conveyor in conveyors) conveyor.Schedule();
        new NonNegativity(sketch, namesReadLimited).Apply();
        var forms = new FlowForms(sketch);
        var flows = forms.Build();

        var flowNames = flows.Select(flow => flow.Name).ToHashSet();
        var varying = Readers.Of(sketch, node => node is Now or Draw or Call { Function: >= Function.Pulse }
            || (node is Reference read && (sketch.Stocks.ContainsKey(read.Name) || flowNames.Contains(read.Name))));
        var equations = sketch.Equations.Values.Where(each => !flowNames.Contains(each.Name))
            .ToLookup(each => varying.Contains(each.Name));
        return new Model(name)
        {
            Parameters = [.. equations[false].Select(each => new Parameter(each.Name, each.Value) { Place = each.Place })],
            Formulas = [.. equations[true]],
            States = [.. sketch.Stocks.Values.Select(stock => StateOf(stock, forms.IsCounted(stock.Name)))],
            Flows = flows,
            Tables = [.. sketch.Tables.Values],
            Events = [.. sketch.Events],
            Outputs = [.. sketch.Outputs],
            Time = new Horizon { Start = sketch.Start, End = sketch.End, Step = sketch.Step },
            StopWhen = sketch.Stops.Count == 0 ? null : StopCondition(Apply(Function.Or, [.. sketch.Stops])),
            Method = forms.HasPoissonFlows ? null : Method.Ode,
            Integrator = sketch.Integrator,
            Warnings = [.. sketch.Warnings],
        };
    }

    private static State StateOf(Reservoir stock, bool isCounted) =>
        new(stock.Name, isCounted ? StateKind.Quantity : StateKind.Level, stock.Start) { Place = stock.Place };

    // The tools look at a condition only between steps.
    private static Expr StopCondition(Expr any) =>
        Sketch.Draws(any) ? Sketch.Held(any) : Notation.IfRandom(any, Sketch.Held(any));

    // Under Euler's method only a stock has values between steps, so a delay of anything else looks back to a step's value.
    private static void HoldLags(Sketch sketch)
    {
        Expr Hold(Expr node) => node is Call { Function: Function.Lag, Arguments: [var input, var time, ..] }
            && !(input is Reference read && sketch.Stocks.ContainsKey(read.Name)) && !Sketch.Draws(input)
            && input is not Call { Function: Function.Sample }
            && sketch.Constant(time) / sketch.Step is >= 1 and var steps && Math.Abs(steps - Math.Round(steps)) < 1e-9
            ? node with { Arguments = node.Arguments.SetItem(0, Sketch.Held(input)) }
            : node;
        foreach (var equation in sketch.Equations.Values.ToList())
            sketch.Set(equation.Name, equation.Value.Rewrite(Hold), equation.Place!);
    }
}
