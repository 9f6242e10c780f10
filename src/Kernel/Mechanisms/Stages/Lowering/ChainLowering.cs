using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Kernel.Mechanisms.Stages;

/// <summary>
/// Rewrites chains as ordinary stocks and flows. A flow that draws single members out becomes one flow for each compartment.
/// Where whole members are drawn out several at a time, the stage stays as a total, and <see cref="ChainStage"/> picks them.
/// </summary>
internal sealed class ChainLowering
{
    private readonly Plan plan;
    private readonly FlowTiming? timing;
    private readonly Dictionary<string, LoweredChain> chains;

    public ChainLowering(Plan plan, List<Realised> realised, FlowTiming? timing)
    {
        (this.plan, this.timing) = (plan, timing);
        if (realised.Sum(chain => (long)((Compartments)chain.Form).Count) > Limits.ArrayElements)
            throw new ModelException($"The chains of this model pass the limit of {Limits.ArrayElements} compartments.",
                realised[0].Stage.Place);
        var held = plan.IsDeterministic ? [] : DrawnInGroups().ToHashSet();
        chains = realised.ToDictionary(
            chain => chain.Stage.Name, chain =>
                new LoweredChain(chain, ((Compartments)chain.Form).Count > 1 && held.Contains(chain.Stage.Name)));
    }

    public Model Lower()
    {
        var model = plan.Model;
        var flows = model.Flows.Select(flow => (Whole: flow, Parts: Split(flow))).ToList();
        return model with
        {
            States = [.. model.States, .. chains.Values.SelectMany(chain => chain.Stocks)],
            Stages = [.. model.Stages.Where(stage => chains.GetValueOrDefault(stage.Name)?.IsHeld != false)
                .Select(s => s with { Target = Entrance(s.Target) })],
            Queues = [.. model.Queues.Select(q =>
                q with { Target = Entrance(q.Target), Overflow = Entrance(q.Overflow), Impatient = Entrance(q.Impatient) })],
            Flows = [.. flows.SelectMany(flow => flow.Parts),
                .. chains.Values.SelectMany(chain => chain.Passages(timing, name => Entrance(name)!))],
            Formulas =
            [
                .. model.Formulas,
                .. chains.Values.Select(chain => chain.Sum).OfType<Formula>(),
                .. flows.Where(flow => flow.Parts[0].Name != flow.Whole.Name)
                    .Select(flow => new Formula(flow.Whole.Name, flow.Whole.Rate) { Place = flow.Whole.Place }),
            ],

            // An event goes by its text, which must not change with its actions.
            Events = [.. model.Events.Select(e =>
                e with { Name = e.Name ?? e.ToString(), Actions = [.. e.Actions.SelectMany(Split)] })],
        };
    }

    private IEnumerable<string> DrawnInGroups()
    {
        var model = plan.Model;
        var partners = model.Flows.Select(flow => flow.Coupling?.Flow).ToHashSet();
        bool IsSingle(Flow flow, string stage) => flow.Coupling is null && !partners.Contains(flow.Name)
            && Exchange.Of(flow, stage, plan.Scope) is { Need: Number, Take: Number { Value: 0 or 1 }, Give: Number };
        return model.Events.SelectMany(e => e.Actions).OfType<Move>().Select(move => move.From).OfType<string>().Concat(
            from flow in model.Flows
            from term in flow.Sources
            where plan.Scope[term.State] is Stage && !IsSingle(flow, term.State)
            select term.State);
    }

    private string? Entrance(string? name) => name is not null && chains.TryGetValue(name, out var chain) ? chain.Entrance : name;

    private LoweredChain? Summed(string? name) =>
        name is not null && chains.GetValueOrDefault(name) is { IsHeld: false, Count: > 1 } chain ? chain : null;

    private List<Flow> Split(Flow flow)
    {
        List<Flow> parts = [flow];
        foreach (var name in flow.Sources.Select(term => term.State).Distinct())
        {
            if (Summed(name) is not { } chain) continue;
            var exchange = Exchange.Of(flow, name, plan.Scope);
            parts = [.. parts.SelectMany(part => Split(part, name, chain, exchange))];
        }

        return [.. parts.Select(part =>
            part with { Targets = [.. part.Targets.Select(term => term with { State = Entrance(term.State)! })] })];
    }

    private IEnumerable<Flow> Split(Flow flow, string stage, LoweredChain chain, Exchange exchange)
    {
        var rest = flow with
        {
            Sources = flow.Sources.RemoveAll(term => term.State == stage),
            Targets = [.. flow.Targets.Where(term => term.State != stage),
                .. exchange.Gives ? [new Term(stage, exchange.Give)] : Array.Empty<Term>()],
            Rate = plan.IsDeterministic ? flow.Rate : new Call(Function.If, chain.Total >= exchange.Need, flow.Rate, 0),
        };
        return !exchange.Takes ? [rest] : Enumerable.Range(0, chain.Count).Select(i => rest with
        {
            Name = $"{flow.Name} from {chain[i]}",
            Sources = rest.Sources.Add(new Term(chain[i], exchange.Take)),
            Rate = rest.Rate * chain.Share(i),
        });
    }

    // Only real amounts are split here: a move of whole members has made its source a held chain.
    private IEnumerable<EventAction> Split(EventAction action) =>
        action is not Move move ? [action]
        : Summed(move.From) is not { } chain ? [move with { To = Entrance(move.To) }]
        : Enumerable.Range(0, chain.Count)
            .Select(i => move with { Amount = move.Amount * chain.Share(i), From = chain[i], To = Entrance(move.To) });
}
