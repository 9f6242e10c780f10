namespace PoissonPlatform.Kernel.Checking;

/// <summary>Checks what flows, stages, queues and events are connected to.</summary>
internal sealed class ConnectionCheck(Names names, Findings findings)
{
    private static readonly Role Holder = new("a stock, level, stage or queue", d => d is State or Stage or ServiceQueue);
    private static readonly Role Settable = new("a stock, level or param", d => d is State or Parameter);
    private static readonly Role Partner = new("a flow", d => d is Flow);

    public void Run(Model model)
    {
        foreach (var flow in model.Flows) Check(flow);
        foreach (var stage in model.Stages) Require(stage.Target, Holder, "The target of", stage);
        foreach (var queue in model.Queues) Check(queue);
        foreach (var each in model.Events)
        {
            foreach (var action in each.Actions) Check(action, each);
        }
    }

    private void Check(Flow flow)
    {
        foreach (var term in flow.Sources) Require(term.State, Holder, "A source of", flow, term.Place);
        foreach (var term in flow.Targets) Require(term.State, Holder, "A target of", flow, term.Place);
        if (flow.Priority is not null && flow.Targets.All(term => names.Find(term.State) is State or Stage))
            findings.Add(flow.Priority.Place ?? flow.Place, $"Flow '{flow.Name}' has a priority, but enters no queue.");
        Require(flow.Coupling?.Flow, Partner, "The partner of", flow);
        if (flow.Coupling?.Flow == flow.Name) findings.Add(flow.Place, $"Flow '{flow.Name}' cannot share its draws with itself.");
    }

    private void Check(ServiceQueue queue)
    {
        Require(queue.Target, Holder, "The target of", queue);
        Require(queue.Overflow, Holder, "The overflow of", queue);
        Require(queue.Impatient, Holder, "The target of the impatient in", queue);
        if (queue.Overflow is not null && queue.Capacity is null)
            findings.Add(queue.Place, $"Queue '{queue.Name}' has an overflow, but no capacity.");
        if (queue.Impatient is not null && queue.Patience is null)
            findings.Add(queue.Place, $"Queue '{queue.Name}' has a target for the impatient, but no patience.");
        if (queue.Overflow == queue.Name) findings.Add(queue.Place, $"Queue '{queue.Name}' cannot overflow into itself.");
    }

    private void Check(EventAction action, ModelEvent owner)
    {
        var place = action.Place ?? owner.Place;
        if (action is Move move)
        {
            Require(move.From, Holder, "The source of 'move' in", owner, place);
            Require(move.To, Holder, "The target of 'move' in", owner, place);
            if (move is { From: null, To: null }) findings.Add(place, "A 'move' needs a source or a target.");
        }
        else if (action is Assignment set)
        {
            Require(set.Target, Settable, "The target of 'set' in", owner, place);
            if (names.Find(set.Target) is Parameter { FixedBecause: { } reason })
                findings.Add(place, $"No event can set '{set.Target}', because {reason}.");
        }
    }

    private void Require(string? name, Role role, string subject, object owner, Place? place = null)
    {
        if (name is null || (names.Find(name) is { } found && role.Accepts(found))) return;
        findings.Add(place ?? Wording.PlaceOf(owner), () => names.Find(name) is { } other
            ? $"{subject} {Wording.Owner(owner)} must be {role.Wanted}, not {Wording.Owner(other)}."
            : $"'{name}' is not declared.{Spelling.Suggest(name, names.All.Where(role.Accepts).Select(each => each.Name))}"
                + $" {subject} {Wording.Owner(owner)} must be {role.Wanted}.");
    }

    private sealed record Role(string Wanted, Func<Declaration, bool> Accepts);
}
