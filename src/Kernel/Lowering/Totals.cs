using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Kernel.Lowering;

/// <summary>Rewrites <c>total(flow)</c> as a hidden level that is one more target of the flow.</summary>
internal static class Totals
{
    public static Plan Lower(Plan plan)
    {
        if (!plan.Model.Contains(node => node is Call { Function: Function.Total })) return plan;
        var totalled = new HashSet<string>();
        var model = plan.Model.Rewrite((expr, _) => expr.Rewrite(node =>
        {
            if (node is not Call { Function: Function.Total, Arguments: [Reference flow] }) return node;
            totalled.Add(flow.Name);
            return new Reference(Counter(flow.Name));
        }));

        return plan with
        {
            Model = model with
            {
                States = [.. model.States, .. totalled.Select(flow => new State(Counter(flow), StateKind.Level, 0))],
                Flows = [.. model.Flows.Select(f =>
                    totalled.Contains(f.Name) ? f with { Targets = f.Targets.Add(new Term(Counter(f.Name), 1)) } : f)],
            },
        };
    }

    private static string Counter(string flow) => Hidden.Name($"total({flow})");
}
