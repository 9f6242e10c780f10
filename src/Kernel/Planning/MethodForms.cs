namespace PoissonPlatform.Kernel.Planning;

/// <summary>
/// Settles <c>if_random</c> and <c>poisson_flow</c>, by which one imported model holds its own tool's arithmetic,
/// its deterministic model and its stochastic one.
/// </summary>
internal static class MethodForms
{
    public static bool DrawsFlows(Model model) => Calls(model, Function.PoissonFlow);

    public static Model Choose(Model model, Method? method)
    {
        if (!model.Contains(node => node is Call { Function: Function.IfRandom or Function.PoissonFlow })) return model;
        var branch = method is null or Method.Ode ? 1 : 0;
        Expr Settle(Expr node) => node switch
        {
            Call { Function: Function.IfRandom } => node.Arguments[branch],
            Call { Function: Function.PoissonFlow, Arguments: [var rate] } => method is not null ? rate
                : new Draw("poisson", new Call(Function.Max, 0, new TimeStep() * rate)) { Place = node.Place } / new TimeStep(),
            _ => node,
        };

        // What belongs only to the other form is left out, so that it costs nothing and makes no level random.
        bool IsOff(Expr expr) => expr is Call { Function: Function.IfRandom } && expr.Arguments[branch] is Number { Value: 0 };
        var flowsAreNamed = Calls(model, Function.Total) || model.Flows.Any(flow => flow.Coupling is not null);
        var idle = model.Flows.ToLookup(flow => !flowsAreNamed && IsOff(flow.Rate));
        return (model with
        {
            Flows = [.. idle[false]],
            Formulas = [.. model.Formulas, .. idle[true].Select(flow => new Formula(flow.Name, 0) { Place = flow.Place })],
            Events = model.Events.RemoveAll(each => each.Trigger is When trigger && IsOff(trigger.Condition)),
        }).Rewrite((expr, _) => expr.Rewrite(Settle));
    }

    private static bool Calls(Model model, Function function) =>
        model.Contains(node => node is Call call && call.Function == function);
}
