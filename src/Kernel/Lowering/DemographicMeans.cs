using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Kernel.Lowering;

/// <summary>
/// Takes the demographic chance out of the deterministic model. The amount of a flow or a move becomes its mean,
/// and so does a binomial or Poisson count of a stock's members. Parameters, start values and noise stay drawn.
/// </summary>
internal static class DemographicMeans
{
    public static Plan Lower(Plan plan)
    {
        if (!plan.IsDeterministic || !plan.Model.Contains(node => node is Draw)) return plan;
        var members = Dependence.Through(plan.Model, node => node is Reference read && plan.Scope.IsCounted(read.Name));

        Expr Counts(Expr node) =>
            node is Draw { Distribution: "binomial" or "poisson" } && members.Holds(node) ? MeansOf(node, plan.Plugins) : node;
        Term Mean(Term term) => term with { Amount = MeansOf(term.Amount, plan.Plugins) };
        EventAction Moved(EventAction action) =>
            action is Move move ? move with { Amount = MeansOf(move.Amount, plan.Plugins) } : action;

        var model = plan.Model.Rewrite((expr, owner) => owner is Flow or Formula or ModelEvent ? expr.Rewrite(Counts) : expr);
        return plan with
        {
            Model = model with
            {
                Flows = [.. model.Flows.Select(flow =>
                    flow with { Sources = [.. flow.Sources.Select(Mean)], Targets = [.. flow.Targets.Select(Mean)] })],
                Events = [.. model.Events.Select(e => e with { Actions = [.. e.Actions.Select(Moved)] })],
            },
        };
    }

    /// <summary>The expression with each draw replaced by its mean.</summary>
    public static Expr MeansOf(Expr expr, PluginSet plugins)
    {
        if (expr is not Draw draw)
            return expr.Arguments.IsEmpty
                ? expr
                : expr with { Arguments = [.. expr.Arguments.Select(argument => MeansOf(argument, plugins))] };
        var (law, values) = BoundDraw.Of(draw, plugins);
        return new Opaque($"mean of {draw.Distribution}", law.Mean,
            [.. values.Select(value => MeansOf(value, plugins))])
        { Place = draw.Place };
    }
}
