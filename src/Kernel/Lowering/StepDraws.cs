using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Kernel.Lowering;

/// <summary>Turns each draw in a formula, rate or condition into noise that is drawn once per step.</summary>
internal static class StepDraws
{
    public static void RequireStep(Plan plan)
    {
        if (plan.Timeline.Step is not null || Find(plan.Model) is not { } draw) return;
        throw new ModelException(
            $"'{draw}' is drawn once per step, so the model needs one. "
            + "Add 'step' to its time statement, use --dt, or declare it as noise.",
            draw.Place);
    }

    public static Plan Lower(Plan plan)
    {
        if (Find(plan.Model) is null) return plan;
        RequireStep(plan);

        var noises = new List<Noise>();
        var turns = new Dictionary<string, int>();
        Expr Hold(Expr expr, string owner, Expr? wanted = null)
        {
            if (expr is Call { Function: Function.If, Arguments: [var test, var yes, var no] })
            {
                // A branch that is not taken may have arguments that its distribution would refuse.
                test = Hold(test, owner, wanted);
                var (taken, other) = wanted is null ? (test, !test) : (wanted & test, wanted & !test);
                return expr with { Arguments = [test, Hold(yes, owner, taken), Hold(no, owner, other)] };
            }

            if (expr is not Draw)
                return expr.Arguments.IsEmpty
                    ? expr
                    : expr with { Arguments = [.. expr.Arguments.Select(a => Hold(a, owner, wanted))] };
            var turn = turns[owner] = turns.GetValueOrDefault(owner) + 1;
            var name = Hidden.Name($"draw {turn} in {owner}");
            noises.Add(new Noise(name, wanted is null || HasFixedArguments(expr, plan)
                ? expr
                : new Call(Function.If, wanted, expr, 0), new TimeStep())
            { Place = expr.Place });
            return new Reference(name);
        }

        var model = plan.Model with
        {
            Formulas = [.. plan.Model.Formulas.Select(formula => formula with { Value = Hold(formula.Value, formula.Name) })],
            Flows = [.. plan.Model.Flows.Select(flow => flow with { Rate = Hold(flow.Rate, flow.Name) })],
            Events = [.. plan.Model.Events.Select(e =>
                e.Trigger is When w ? e with { Trigger = w with { Condition = Hold(w.Condition, e.ToString()) } } : e)],
            StopWhen = plan.Model.StopWhen is { } stop ? Hold(stop, "stop when") : null,
        };
        return plan with { Model = model with { Noises = [.. model.Noises, .. noises] } };
    }

    private static bool HasFixedArguments(Expr draw, Plan plan) =>
        draw.Arguments.All(argument => plan.Scope.Constant(argument) is not null);

    private static Draw? Find(Model model) => model.Formulas.Select(formula => (Expr?)formula.Value)
        .Concat(model.Flows.Select(flow => flow.Rate))
        .Concat(model.Events.Select(e => (e.Trigger as When)?.Condition)).Append(model.StopWhen)
        .SelectMany(expr => expr?.Walk() ?? []).OfType<Draw>().FirstOrDefault();
}
