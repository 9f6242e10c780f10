using PoissonPlatform.Kernel.Lowering;
using PoissonPlatform.Kernel.Planning;
using static PoissonPlatform.Notation;

namespace PoissonPlatform.Kernel.Mechanisms.Queues;

/// <summary>
/// Rewrites each queue as a stock that drains at <c>min(present, servers) / mean service time</c>. In real amounts that is
/// the fluid model. In whole entities it is exact for exponential times. A counter exists only if something reads it.
/// </summary>
internal sealed class QueueFlows
{
    /// <summary>The time in which a fluid spills what is over its capacity, as a share of the mean service time.</summary>
    private const double Spill = 1e-7;

    private readonly Plan plan;
    private readonly QueueUsage usage;
    private readonly List<State> states = [];
    private readonly List<Formula> formulas = [];
    private readonly List<Flow> flows = [];

    private QueueFlows(Plan plan)
    {
        (this.plan, usage) = (plan, new QueueUsage(plan));
        foreach (var queue in plan.Model.Queues) Add(queue);
    }

    private Model Lowered => plan.Model with
    {
        Queues = [],
        States = [.. plan.Model.States, .. states],
        Formulas = [.. plan.Model.Formulas, .. formulas],
        Flows = [.. plan.Model.Flows, .. flows],
    };

    public static Plan Fluid(Plan plan) => plan with { Model = new QueueFlows(plan).Lowered };

    /// <summary>The same Markov chain in stocks and SSA flows, or a refusal that names what has no such form.</summary>
    /// <param name="plan">Its counts are whole, and any stage that feeds a queue with a capacity is already flows.</param>
    public static Plan Exact(Plan plan)
    {
        if (plan.Model.Queues.IsEmpty) return plan;
        var lowering = new QueueFlows(plan);
        foreach (var queue in plan.Model.Queues) lowering.RequireChain(queue);
        var admission = new Admission(plan.Model.Queues, queue => lowering.Counter(queue, "lost"));
        return plan with { Model = admission.Apply(lowering.Lowered) };
    }

    private void Add(ServiceQueue queue)
    {
        var self = new QueueReference(queue.Name);
        var servers = Whole(queue.Servers);
        var held = plan.IsDeterministic && queue.Capacity is not null ? Min(self, Whole(queue.Capacity)) : self;
        states.Add(new State(queue.Name, StateKind.Stock, 0) { Place = queue.Place });
        formulas.Add(new Formula($"{queue.Name}.busy", Min(held, servers)) { Place = queue.Place });
        formulas.Add(new Formula($"{queue.Name}.waiting", Max(held - servers, 0)) { Place = queue.Place });
        foreach (var statistic in (string[])["served", "lost", "reneged"])
            states.AddRange(Counter(queue, statistic).Select(term => new State(term.State, StateKind.Stock, 0)));

        var mean = Mean(queue, "service", queue.Service);
        var brief = plan.Settings.Integrator is Integrator.Euler or Integrator.Rk4 ? Dt : Spill * If(mean > 0, mean, 1);
        Expr Positive(Expr time) => plan.IsDeterministic ? If(time > 0, time, If(time.Is(0), brief, double.NaN)) : time;
        Drain(queue, "served", queue.Target, self.Busy / Positive(mean));
        if (queue.Patience is not null)
            Drain(queue, "reneged", queue.Impatient, self.Waiting / Positive(Mean(queue, "patience", queue.Patience)));
        if (!plan.IsDeterministic) return;
        if (queue.Capacity is not null) Drain(queue, "lost", queue.Overflow, (self - held) / brief);
        if (usage.IsRead(queue, "mean_wait")) AddMeanWait(queue, self);
    }

    // By Little's law: all the waiting so far, over all who were let in.
    private void AddMeanWait(ServiceQueue queue, QueueReference self)
    {
        var waited = new Reference(Hidden.Name($"time waited in {queue.Name}"));
        var admitted = self + self.Served + self.Reneged;
        states.Add(new State(waited.Name, StateKind.Level, 0));
        flows.Add(new Flow(
            Hidden.Name($"waiting in {queue.Name}"), [], [new Term(waited.Name, 1)], self.Waiting)
        { Place = queue.Place });
        formulas.Add(new Formula($"{queue.Name}.mean_wait", If(admitted > 0, waited / admitted, 0)));
    }

    private void Drain(ServiceQueue queue, string statistic, string? target, Expr rate)
    {
        var targets = target is null ? Counter(queue, statistic) : Counter(queue, statistic).Add(new Term(target, 1));
        flows.Add(new Flow(Hidden.Name($"{queue.Name}.{statistic}"), [new Term(queue.Name, 1)], targets, rate)
        {
            Timing = plan.IsDeterministic ? null : FlowTiming.Ssa,
            Place = queue.Place,
        });
    }

    private ImmutableArray<Term> Counter(ServiceQueue queue, string statistic) =>
        usage.IsRead(queue, statistic) || (statistic != "lost" && usage.IsRead(queue, "mean_wait"))
            ? [new Term($"{queue.Name}.{statistic}", 1)]
            : [];

    private Expr Whole(Expr count) => plan.IsDeterministic ? Max(DemographicMeans.MeansOf(count, plan.Plugins), 0) : count;

    private Expr Mean(ServiceQueue queue, string noun, Expr time)
    {
        var mean = DemographicMeans.MeansOf(time, plan.Plugins);
        return plan.Scope.Constant(mean) is not (not >= 0 and { } wrong) ? mean
            : throw new ModelException(
                $"The {noun} time of {Site.Of(queue)} has the mean {Site.Show(wrong)}, but it must be 0 or more.", queue.Place);
    }

    private void RequireChain(ServiceQueue queue)
    {
        var fault = QueueMethods.Times(queue)
            .Where(each => QueueMethods.Phases(plan, each.Time) != 1 || !usage.IsSteady(each.Time))
            .Select(each => $"its {each.Noun} time '{each.Time}' is not exponential with a constant mean").FirstOrDefault()
            ?? (plan.Scope.Constant(queue.Servers) is not { } servers || !(servers >= 0) || servers != Math.Floor(servers)
                ? "its number of servers is not a whole constant"
                : usage.IsRead(queue, "mean_wait") ? $"'{queue.Name}.mean_wait' is no function of the number present" : null);
        if (fault is not null) throw Admission.Refusal(queue, fault);
    }
}
