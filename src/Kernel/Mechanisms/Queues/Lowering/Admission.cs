using PoissonPlatform.Kernel.Planning;
using static PoissonPlatform.Notation;

namespace PoissonPlatform.Kernel.Mechanisms.Queues;

/// <summary>
/// Holds queues that have become stocks to their capacity: each flow gives them what fits, and the overflow the rest.
/// </summary>
/// <param name="queues">The queues as they were.</param>
/// <param name="lostCounter">The stock that counts a queue's lost, if it has one.</param>
internal sealed class Admission(ImmutableArray<ServiceQueue> queues, Func<ServiceQueue, ImmutableArray<Term>> lostCounter)
{
    private readonly Dictionary<string, ServiceQueue> bounded =
        queues.Where(q => q.Capacity is not null).ToDictionary(q => q.Name);

    public static ModelException Refusal(ServiceQueue queue, string fault) =>
        new($"{Site.Of(queue)} cannot be written as a Markov chain of stocks and flows: {fault}. Simulate it instead.",
            queue.Place);

    public Model Apply(Model model)
    {
        var moved = model.Events.SelectMany(e => e.Actions).OfType<Move>().Select(move => move.To);
        foreach (var name in moved.Concat(model.Stages.Select(stage => stage.Target)))
        {
            if (name is not null && bounded.TryGetValue(name, out var queue))
                throw Refusal(queue, "it has a capacity, and an event or a stage feeds it");
        }

        return model with { Flows = [.. model.Flows.Select(flow => flow with { Priority = null, Targets = Split(flow) })] };
    }

    private ImmutableArray<Term> Split(Flow flow)
    {
        var (targets, entered) = (new List<Term>(), new HashSet<string>());
        var pending = new Queue<Term>(flow.Targets);
        while (pending.TryDequeue(out var term))
        {
            if (!bounded.TryGetValue(term.State, out var queue))
            {
                targets.Add(term);
                continue;
            }

            if (!entered.Add(queue.Name))
                throw Refusal(queue, $"{Site.Of(flow)} reaches it twice, or its overflow goes in a circle");
            if (term.Amount.Walk().Any(node => node is Draw))
                throw Refusal(queue, $"it has a capacity, and {Site.Of(flow)} moves a drawn amount");
            var leaving = Sum(flow.Sources.Where(source => source.State == queue.Name).Select(source => source.Amount));
            var admitted = Min(term.Amount, Max(Floor(queue.Capacity! + Allowance.Slack) - Named(queue.Name) + leaving, 0));
            targets.Add(term with { Amount = admitted });
            targets.AddRange(lostCounter(queue).Select(counter => counter with { Amount = term.Amount - admitted }));
            if (queue.Overflow is not null) pending.Enqueue(new Term(queue.Overflow, term.Amount - admitted));
        }

        return [.. targets];
    }
}
