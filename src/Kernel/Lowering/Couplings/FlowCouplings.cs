using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Kernel.Lowering;

/// <summary>
/// Splits flows that share their draws into independent parts, as in Gustafsson (2000), section 2.7 (10): a common flow that
/// does the work of both, and a remainder of each. Poisson counts add, so each flow keeps its own law.
/// </summary>
internal sealed class FlowCouplings(Plan plan)
{
    /// <summary>Each flow that joins a group may double its parts.</summary>
    public const int LargestGroup = 8;

    private readonly List<Formula> formulas = [];

    public static Plan Lower(Plan plan)
    {
        var model = plan.Model;
        if (model.Flows.All(flow => flow.Coupling is null)) return plan;
        if (plan.IsDeterministic)
            return plan with { Model = model with { Flows = [.. model.Flows.Select(f => f with { Coupling = null })] } };

        var pass = new FlowCouplings(plan);
        var groups = model.Flows.Where(flow => flow.Coupling is not null).OrderBy(flow => flow.Name, StringComparer.Ordinal)
            .Select(flow => new Tie(plan, flow))
            .GroupBy(tie => tie.Root.Name, (_, ties) => ties.OrderBy(tie => tie.Depth).ToList()).ToList();
        var parts = groups.SelectMany(pass.Split).ToList();
        var whole = groups.SelectMany(ties => ties.Select(tie => tie.Flow).Append(ties[0].Root)).ToDictionary(flow => flow.Name);
        var rates = whole.Values.Select(flow => new Formula(flow.Name, flow.Rate) { Place = flow.Place });
        var shortfalls = groups.SelectMany(ties => ties).Select(tie => tie.Shortfall()).OfType<string>();
        return plan with
        {
            Model = model with
            {
                Flows = [.. model.Flows.Where(flow => !whole.ContainsKey(flow.Name)), .. parts],
                Formulas = [.. model.Formulas, .. pass.formulas, .. rates],
                Warnings = [.. model.Warnings, .. shortfalls],
            },
        };
    }

    // It is hidden, so that the flow's own name can go on standing for its whole rate.
    private static Flow Remainder(Flow flow, Expr shared) =>
        flow with { Name = Hidden.Name(flow.Name), Coupling = null, Rate = new Reference(flow.Name) - shared };

    private List<Flow> Split(List<Tie> ties)
    {
        if (ties.Count >= LargestGroup) throw ties[^1].Refusal($"that passes the limit of {LargestGroup} flows in one group");
        if (ties.Find(tie => tie.Correlation < 0) is { } opposed)
            return ties.Count == 1 ? Oppose(opposed) : throw opposed.Refusal("a negative correlation allows no third flow");

        List<(Flow Flow, ImmutableArray<string> Members)> parts = [(Remainder(ties[0].Root, 0), [ties[0].Root.Name])];
        foreach (var tie in ties)
        {
            // The flow joins in the same share of its partner's events, whatever else takes part in them.
            // It gets back what the sources cannot supply jointly. No difference here can round to less than 0.
            List<Expr> returned = [];
            foreach (var p in Enumerable.Range(0, parts.Count).Where(p => parts[p].Members.Contains(tie.Partner.Name)).ToList())
            {
                var (part, members) = parts[p];
                var joint = Join(part, tie);
                var rate = Name($"rate of {joint.Name}", plan.WhileOn(joint));
                parts[p] = (part with { Rate = Name($"rest of {joint.Name}", part.Rate - rate) }, members);
                parts.Add((joint with { Rate = rate }, members.Add(tie.Flow.Name)));
                returned.Add(joint.Rate - rate);
            }

            parts.Add((Remainder(tie.Flow, Notation.If(tie.BothRun, tie.CommonRate, 0) - Notation.Sum(returned)),
                [tie.Flow.Name]));
        }

        return [.. parts.Select(part => part.Flow)];
    }

    private Flow Join(Flow part, Tie tie)
    {
        var flow = tie.Flow;
        if ((Crossing(part, flow) ?? Crossing(flow, part)) is { } stage)
            throw tie.Refusal($"one enters stage '{stage}' and the other draws from it, which would cancel out");
        if (EntersQueue(part) && EntersQueue(flow) && (part.Priority ?? 0).ToString() != (flow.Priority ?? 0).ToString())
            throw tie.Refusal("they enter queues with different priorities");

        // Amounts that are written alike would be one draw, and these two flows draw their own.
        var theirs = part.Sources.Concat(part.Targets).Select(term => term.Amount.ToString()).ToHashSet();
        Term Apart(Term term) => theirs.Contains(term.Amount.ToString()) && term.Amount.Contains(node => node is Draw)
            ? Apart(term with { Amount = term.Amount + 0 })
            : term;
        return part with
        {
            Name = $"{part.Name} with {flow.Name}",
            Sources = [.. part.Sources, .. flow.Sources.Select(Apart)],
            Targets = [.. part.Targets, .. flow.Targets.Select(Apart)],
            Priority = EntersQueue(part) ? part.Priority : flow.Priority,
            Rate = Notation.If(tie.BothRun, part.Rate * (tie.CommonRate / new Reference(tie.Partner.Name)), 0),
            Place = flow.Place,
        };
    }

    /// <summary>The common part becomes two flows, which keep a coupling so that slices draw them antithetically.</summary>
    private List<Flow> Oppose(Tie tie)
    {
        static string Mirror(Flow flow) => Hidden.Name($"{flow.Name} (antithetic part)");
        var both = tie.Flow with { Rate = plan.WhileOn(tie.Partner with { Rate = Notation.If(tie.BothRun, tie.CommonRate, 0) }) };
        var rate = Name($"rate of {Mirror(tie.Flow)}", plan.WhileOn(both));
        Flow Part(Flow flow, Flow other) =>
            flow with { Name = Mirror(flow), Rate = rate, Coupling = new Coupling(Mirror(other), -1) };
        return [Remainder(tie.Flow, rate), Remainder(tie.Partner, rate), Part(tie.Flow, tie.Partner),
            Part(tie.Partner, tie.Flow)];
    }

    private bool EntersQueue(Flow flow) => flow.Targets.Any(term => plan.Scope.Find(term.State) is ServiceQueue);

    private string? Crossing(Flow entering, Flow leaving) => entering.Targets.Select(term => term.State)
        .Intersect(leaving.Sources.Select(term => term.State)).FirstOrDefault(name => plan.Scope.Find(name) is Stage);

    private Reference Name(string text, Expr value)
    {
        formulas.Add(new Formula(Hidden.Name(text), value));
        return new Reference(Hidden.Name(text));
    }
}
