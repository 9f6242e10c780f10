using PoissonPlatform.Kernel.Lowering;
using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Kernel.Mechanisms.Queues;

/// <summary>Decides whether a model's queues can be swept, and in what order. docs/entities.md gives the conditions.</summary>
internal sealed class NetworkLayout
{
    // Past these sizes, looking at every part or shifting a list costs more than a calendar does.
    private const int MostParts = 256;
    private const int MostInCircuit = 32;
    private const int MostServers = 1000;
    private const int LargestBatch = 1000;
    private const string Time = "";

    private readonly Plan plan;
    private readonly Model model;

    // Where each queue, and each stock with an outflow, sends its members.
    private readonly SortedDictionary<string, List<string>> next = new(StringComparer.Ordinal);

    // All that changes in a sweep, which is therefore right only at its end.
    private readonly HashSet<string> swept = [Time];
    private readonly HashSet<string> assigned;

    private NetworkLayout(Plan plan)
    {
        (this.plan, model, Usage, assigned) = (plan, plan.Model, new QueueUsage(plan), Scope.Assigned(plan.Model));
        foreach (var queue in model.Queues)
        {
            next[queue.Name] = [.. new[] { queue.Target, queue.Overflow }.OfType<string>()];
            swept.UnionWith([queue.Name, .. next[queue.Name], .. ServiceQueue.Statistics.Select(word => $"{queue.Name}.{word}")]);
        }

        foreach (var flow in model.Flows)
        {
            swept.UnionWith(flow.Sources.Concat(flow.Targets).Select(term => term.State));
            if (flow.Sources is not [{ State: var from }]) continue;
            next.TryAdd(from, []);
            next[from].AddRange(flow.Targets.Select(term => term.State));
        }

        Meters = plan.Flows(null).ToLookup(MeteredQueue);
        Sections = InOrder();
    }

    public QueueUsage Usage { get; }

    /// <summary>The deterministic flows, by the queue whose length they follow. Any other is under null.</summary>
    public ILookup<string?, Flow> Meters { get; }

    /// <summary>The queues and the stocks with outflows, upstream first. All on or between circles are one section.</summary>
    public List<string[]> Sections { get; }

    /// <summary>Whether the model has queues, and each random flow only brings entities towards them or hands one on.</summary>
    public static bool OnlyRoutes(Plan plan)
    {
        var (queues, flows) = (plan.Model.Queues, plan.Model.Flows.Where(flow => flow.Timing is not null).ToList());
        if (queues.IsEmpty || queues.Length + flows.Count > MostParts
            || flows.Exists(flow => flow.Timing != FlowTiming.Ssa || flow.Sources.Length > 1 || plan.Varies(flow.Rate)))
            return false;

        // A rate that reads another stock than its source belongs to a population, which gains by vectors.
        HashSet<string> ends = [.. flows.SelectMany(flow => flow.Sources.Concat(flow.Targets)).Select(term => term.State)];
        ends.ExceptWith(queues.Select(queue => queue.Name));
        return flows.TrueForAll(flow => Reads(plan, flow.Rate)
            .All(name => !ends.Contains(name) || flow.Sources.Any(from => from.State == name)));
    }

    public static NetworkLayout? Of(Plan plan) =>
        plan is { Method: null or Method.Ssa, Settings.Ssa: null, Timeline.IsEndless: false }
        && plan.Model is { StopWhen: null, Stages.IsEmpty: true, Processes.IsEmpty: true } && OnlyRoutes(plan)
        && new NetworkLayout(plan) is var layout && layout.CanSweep() ? layout : null;

    private bool CanSweep() => !Usage.HasPriorities && model.Queues.All(IsPlain) && !Meters[null].Any()
        && model.Flows.All(flow => flow.Timing is null || IsRoute(flow))
        && Sections.TrueForAll(section => section.Length <= MostInCircuit)
        && model.Events.All(e => e.Trigger is not When trigger || !Reads(plan, trigger.Condition).Overlaps(swept))
        && !model.Expressions().Any(e => e.Expr.Walk().Any(node => node is Call { Function: Function.Lag }))
        && !Peaks.Of(plan, varying: true).Any();

    private bool IsPlain(ServiceQueue queue) => queue.Patience is null && !Usage.IsDrawnFrom(queue)
        && Usage.IsSteady(queue.Service) && IsWhole(queue.Servers, 1, MostServers)
        && (queue.Capacity is null || (IsWhole(queue.Capacity, 0, double.PositiveInfinity) && LosesAlikeAtTies(queue)))
        && !OverflowsInCircle(queue);

    // In a sweep, all who leave at an instant have made room for all who come then. Event by event that fails on a circle, where
    // some queue must go first, and for a service of no time, which does not end between those who come together.
    private bool LosesAlikeAtTies(ServiceQueue queue) => plan.Scope.Constant(queue.Capacity!) == 0
        || !(TiedTimes.MayBeZero(queue.Service, plan) || (IsInCircuit(queue.Name) && TiedTimes.MayRepeat(queue.Service, plan)));

    private bool IsInCircuit(string name) =>
        next[name].Contains(name) || Sections.Exists(section => section.Length > 1 && section.Contains(name));

    private bool OverflowsInCircle(ServiceQueue? queue)
    {
        for (var hops = 0; queue is not null && hops <= model.Queues.Length; hops++)
            queue = queue.Overflow is null ? null : plan.Scope[queue.Overflow] as ServiceQueue;
        return queue is not null;
    }

    private bool IsRoute(Flow flow)
    {
        var from = flow.Sources.FirstOrDefault();
        return flow is { Timing: FlowTiming.Ssa, Coupling: null }
            && (from is null || (plan.Scope.IsCounted(from.State) && IsWhole(from.Amount, 1, 1)))
            && flow.Targets.All(to => to.State != from?.State && IsWhole(to.Amount, 1, LargestBatch))
            && Reads(plan, flow.Rate).All(name => name == from?.State || !swept.Contains(name));
    }

    // The level must be the flow's alone, and the rate must read nothing that changes but the length of one queue.
    private string? MeteredQueue(Flow flow)
    {
        if (flow is not { Sources: [], Targets: [var to] } || plan.Settings.Integrator is Integrator.Euler or Integrator.Rk4
            || assigned.Contains(to.State) || next.Values.Any(targets => targets.Contains(to.State))
            || model.Flows.Count(other => other.Sources.Concat(other.Targets).Any(term => term.State == to.State)) > 1
            || model.Events.SelectMany(e => e.Actions).OfType<Move>().Any(move => move.From == to.State || move.To == to.State))
            return null;
        var changing = Reads(plan, flow.Rate * to.Amount).Where(name => name == Time || !Usage.IsSteady(new Reference(name)))
            .ToList();
        return model.Queues.Select(queue => queue.Name).FirstOrDefault(queue =>
            changing.TrueForAll(name => name == queue || name == $"{queue}.waiting" || name == $"{queue}.busy"));
    }

    private bool IsWhole(Expr count, double least, double most) => !count.Walk().Any(node => node is Draw)
        && plan.Scope.Constant(count) is { } value && value >= least && value <= most && value == Math.Floor(value);

    /// <summary>The names that an expression reads, through any formulas.</summary>
    private static HashSet<string> Reads(Plan plan, Expr expr)
    {
        var (names, opened, pending) = (new HashSet<string>(), new HashSet<string>(), new Stack<Expr>([expr]));
        while (pending.TryPop(out var part))
        {
            foreach (var node in part.Walk())
            {
                if (node is Now) names.Add(Time);
                if (node is not Reference { Name: var name }) continue;
                if (plan.Scope.Formula(name) is not { } formula) names.Add(name);
                else if (opened.Add(name)) pending.Push(formula);
            }
        }

        return names;
    }

    private List<string[]> InOrder()
    {
        var (left, first, last) = (next.Keys.ToList(), new List<string[]>(), new List<string[]>());
        while (left.Count > 0)
        {
            var fed = left.SelectMany(name => next[name]).ToHashSet();
            var head = left.Find(name => !fed.Contains(name));
            if ((head ?? left.Find(name => !next[name].Exists(left.Contains))) is not { } end) break;
            (head is null ? last : first).Add([end]);
            left.Remove(end);
        }

        if (left.Count > 0) first.Add([.. left]);
        return [.. first, .. Enumerable.Reverse(last)];
    }
}
