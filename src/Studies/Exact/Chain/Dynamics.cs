using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Phrasing;
using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Studies.Exact;

/// <summary>Where a chain starts, and where it can go from a state. Each outcome is shown in <see cref="Values"/>.</summary>
internal sealed class Dynamics
{
    private readonly double[] before;
    private readonly Routine rates;
    private readonly Routine stop;

    public Dynamics(MarkovForm form, CancellationToken cancellation)
    {
        Plan = form.Plan;
        (Values, before) = (new double[Plan.Scope.SlotNames.Length], new double[Plan.Scope.SlotNames.Length]);
        Branches = new Branches(Plan, Values, cancellation);
        Jumps = [.. Plan.Flows(FlowTiming.Ssa).Select(flow => new Jump(flow, Plan.Scope, Branches, Values))];
        Events = new ChainEvents(Plan, Branches, Values);
        rates = Branches.Compile(Jumps.Select(jump => jump.Flow.Rate));
        stop = Branches.Compile([Plan.Model.StopWhen ?? 0]);
        Reads = [.. rates.Reads, .. stop.Reads, .. Events.Reads, .. Jumps.SelectMany(jump => jump.Reads)];

        int[] steering = [.. rates.Reads, .. stop.Reads, .. Events.ConditionReads, .. Jumps.SelectMany(jump => jump.Reads)];
        if (steering.Contains(Scope.TimeSlot)
            || (Reads.Contains(Scope.TimeSlot) && Plan.Model.Events.Any(e => e.Trigger is When)))
            throw MarkovForm.Refusal("a condition, an amount or a triggered action reads the time");
        if (form.Averages.Any(name => Reads.Contains(Plan.Scope.Slot(name))))
            throw MarkovForm.Refusal("a rate or an event reads an average over the past");
    }

    public Plan Plan { get; }

    /// <summary>The state at hand, in the slots of the plan's scope.</summary>
    public double[] Values { get; }

    public Branches Branches { get; }

    public Jump[] Jumps { get; }

    public ChainEvents Events { get; }

    /// <summary>The slots that decide what happens next. The others only count what has happened.</summary>
    public HashSet<int> Reads { get; }

    public bool IsStopped => stop.Evaluate() != 0;

    /// <summary>Shows each state at the start, with its probability.</summary>
    public void Starts(List<int>? timed, Action<double> found)
    {
        var names = Plan.Scope.SlotNames;
        var starts = Branches.Compile(
            compiler => [compiler.Compile(new Now()), .. names.Skip(1).Select(compiler.Resolve)], new StartValues(Plan));
        Branches.Begin();
        do
        {
            starts.Run().CopyTo(Values, 0);
            for (var slot = 1; slot < names.Length; slot++) Values[slot] = Started(names[slot], Values[slot]);
            Events.Watch(isStart: true);
            Events.Settle(timed);
            found(Branches.Weight);
        }
        while (Branches.Next());
    }

    /// <summary>Shows each state that one event leads to, with its rate.</summary>
    public void Successors(Action<double> found)
    {
        Values.CopyTo(before, 0);
        var all = rates.Run();
        for (var f = 0; f < Jumps.Length; f++)
        {
            if (all[f] == 0) continue;
            Branches.Begin();
            do
            {
                before.CopyTo(Values, 0);
                if (Events.Any) Events.Watch();
                if (!Jumps[f].TryFire()) continue;
                if (all[f] is not (> 0 and < double.PositiveInfinity)) throw BadRate(Jumps[f].Flow, all[f]);
                if (Events.Any) Events.Settle();
                found(all[f] * Branches.Weight);
            }
            while (Branches.Next());
        }
    }

    /// <summary>Shows each state that timed events lead to, with its probability.</summary>
    public void After(double time, List<int> timed, Action<double> found)
    {
        Values[Scope.TimeSlot] = time;
        Values.CopyTo(before, 0);
        Branches.Begin();
        do
        {
            before.CopyTo(Values, 0);
            Events.Watch();
            Events.Settle(timed);
            found(Branches.Weight);
        }
        while (Branches.Next());
    }

    private double Started(string name, double value) => !Plan.Scope.IsCounted(name) ? value
        : Counts.Accept(value, whole: true) ?? throw new ModelException(
            $"{Site.Of(Plan.Scope[name])} can start at {Site.Show(value)}, but it holds whole entities.", Plan.Scope[name].Place);

    private ModelException BadRate(Flow flow, double rate)
    {
        var state = Reads.Where(slot => slot != Scope.TimeSlot).Order()
            .Select(slot => $"{Hidden.Shown(Plan.Scope.SlotNames[slot])} = {Site.Show(before[slot])}");
        return new($"{Site.Of(flow)} has the rate {Site.Show(rate)} in a state that can be reached: {Say.List(state)}.",
            flow.Place);
    }

    private sealed class StartValues(Plan plan) : ExprCompiler(new Tape(), plan.Scope)
    {
        protected override Expr? Definition(string name) =>
            Scope.Find(name) switch
            {
                Parameter parameter => parameter.Value,
                State state => state.Start,
                _ => base.Definition(name)
            };

        protected override Wire Time() => Tape.Constant(plan.Timeline.Start);
    }
}
