using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Kernel.Replications;

/// <summary>What one firing of a flow needs from a compartment, and what it gives back or adds there.</summary>
internal sealed class Leg(Compartment compartment)
{
    public Compartment Compartment => compartment;

    public double Need { get; set; }

    public double Give { get; set; }

    /// <summary>What one firing uses up. It is 0 for a catalyst, and for a level, which never runs out.</summary>
    public double Take => compartment.IsCounted && Need > Give ? Need - Give : 0;

    /// <summary>How many firings in a row a content allows, given that the leg takes something.</summary>
    public double Capacity(double content) => Math.Max(Math.Floor((content - Give) / Take), 0);
}

/// <summary>What the firings of a random flow do, under any method.</summary>
internal sealed class RandomFlow
{
    private readonly ReplicationState replication;
    private readonly (Leg Leg, bool IsSource, int Amount)[] terms;
    private readonly Routine amounts;
    private readonly Routine? priority;
    private readonly bool isDrawn;

    // What one firing takes and then gives, if the amounts and the priority never change.
    private readonly (Compartment End, double Change, double Priority)[]? changes;

    public RandomFlow(ReplicationState replication, Flow flow)
    {
        (this.replication, Flow, Site) = (replication, flow, Site.Of(flow));
        var written = flow.Sources.Select(term => (term, source: true))
            .Concat(flow.Targets.Select(term => (term, source: false))).ToArray();
        var legs = written.Select(w => w.term.State).Distinct()
            .ToDictionary(name => name, name => new Leg(replication.Compartment(name)));

        // Amounts that are written alike are one amount, so what a draw takes from a source it gives to a target.
        var distinct = written.Select(w => w.term.Amount).DistinctBy(amount => amount.ToString()).ToList();
        terms = [.. written.Select(w =>
            (legs[w.term.State], w.source, distinct.FindIndex(amount => amount.ToString() == w.term.Amount.ToString())))];
        amounts = replication.Compile(distinct, Site.Of(flow, "amount"));
        priority = flow.Priority is null ? null : replication.Compile(flow.Priority, Site.Of(flow, "priority"));
        isDrawn = distinct.Any(HoldsDraw);
        Legs = [.. legs.Values];
        Sources = [.. flow.Sources.Select(term => legs[term.State]).Distinct().Where(leg => leg.Compartment.IsCounted)];

        if (isDrawn) PlanDrawnAmounts();
        else if (amounts.IsConstant && TakeAmounts() is { } cause) throw new ModelException(cause + ".", flow.Place);

        if (isDrawn || !amounts.IsConstant || priority is { IsConstant: false }) return;
        var moved = Legs.Where(leg => leg.Give != leg.Need).OrderBy(leg => leg.Give > leg.Need);
        changes = [.. moved.Select(leg => (leg.Compartment, leg.Give - leg.Need, priority?.Results[0] ?? 0))];
    }

    public Flow Flow { get; }

    public Site Site { get; }

    public Leg[] Legs { get; }

    /// <summary>The legs that can run out.</summary>
    public Leg[] Sources { get; }

    /// <summary>Whether each firing adds the same amounts to the same slots, and does nothing else.</summary>
    public bool IsPlain => HasFixedAmounts && Array.TrueForAll(Legs, leg => leg.Compartment.Holder is null);

    /// <summary>Whether each firing draws its amounts.</summary>
    public bool IsDrawn => isDrawn;

    /// <summary>Whether each firing moves the same amounts.</summary>
    public bool HasFixedAmounts => amounts.IsConstant;

    /// <summary>The slots that decide whether it can fire.</summary>
    public IEnumerable<int> Reads =>
        Sources.Select(leg => leg.Compartment.Slot).Concat(isDrawn || Sources.Length == 0 ? [] : amounts.Reads);

    /// <summary>Whether its sources can supply one firing now. If not it is off, whatever its rate.</summary>
    public bool CanFire()
    {
        if (!amounts.IsConstant && !isDrawn) Evaluate();
        foreach (var leg in Sources)
        {
            if (leg.Compartment.Content < leg.Need) return false;
        }

        return true;
    }

    /// <summary>A rate as it counts now: 0 if the flow is off, and an error if it is no rate.</summary>
    /// <param name="rate">The rate, times <paramref name="factor"/>.</param>
    /// <param name="factor">What to divide by for the message.</param>
    public double Effective(double rate, double factor = 1) =>
        !CanFire() ? 0 : rate >= 0 && rate < double.PositiveInfinity ? rate : throw BadRate(rate / factor);

    /// <summary>Its rate now, compiled anew at each call.</summary>
    public double Rate()
    {
        var compiler = new LagCompiler(replication);
        return new Routine(compiler.Tape, [compiler.Compile(Flow.Rate)], replication.Values).Evaluate();
    }

    public SimulationException BadRate(double rate) => Fail(rate < 0 && double.IsFinite(rate)
        ? $"has the negative rate {Site.Show(rate)}. A random flow cannot run backwards: use max(0, ...), or a second flow"
        : $"has the rate {Site.Show(rate)}");

    public SimulationException Fail(string predicate) => replication.Fail($"{Site} {predicate}", Flow.Place);

    public void Fire()
    {
        if (isDrawn) FireOneByOne(1);
        else if (changes is null) Evaluate();
        foreach (ref readonly var each in changes.AsSpan())
        {
            if (each.Change < 0) each.End.Leave(-each.Change);
            else each.End.Enter(each.Change, each.Priority);
        }

        if (!isDrawn && changes is null) Exchange();
    }

    /// <summary>Makes some firings of a flow with drawn amounts. Each takes what is there.</summary>
    public void FireOneByOne(double count)
    {
        for (; count > 0 && CanFire(); count--)
        {
            replication.Cancellation.ThrowIfCancellationRequested();
            var drawn = amounts.Run();
            foreach (var (leg, isSource, amount) in terms)
            {
                if (isSource && leg.Compartment.IsCounted) drawn[amount] = Math.Min(drawn[amount], leg.Compartment.Content);
            }

            if (TakeAmounts() is { } cause) throw replication.Fail(cause, Flow.Place);
            Exchange();
            PlanDrawnAmounts();
        }
    }

    /// <summary>Gives members to one of its targets, each with the flow's priority.</summary>
    public void Deliver(Compartment target, double arriving)
    {
        if (priority is null || priority.IsConstant || target.Holder is null) target.Enter(arriving, priority?.Results[0] ?? 0);
        else for (; arriving > 0; arriving--) target.Enter(Math.Min(arriving, 1), priority.Evaluate());
    }

    public static bool HasDraws(Flow flow) =>
        flow.Sources.Concat(flow.Targets).Select(term => term.Amount).Append(flow.Priority ?? 0).Any(HoldsDraw);

    private static bool HoldsDraw(Expr expr) => expr.Contains(node => node is Draw);

    private void Exchange()
    {
        foreach (var leg in Legs)
        {
            var leaving = leg.Need - leg.Give;
            if (isDrawn && leg.Compartment.IsCounted) leaving = Math.Min(leaving, leg.Compartment.Content);
            if (leaving > 0) leg.Compartment.Leave(leaving);
        }

        foreach (var leg in Legs)
        {
            if (leg.Give > leg.Need) Deliver(leg.Compartment, leg.Give - leg.Need);
        }
    }

    // A drawn amount is not known ahead, so such a flow is on while each source holds one, and takes what is there.
    private void PlanDrawnAmounts()
    {
        foreach (var leg in Sources) (leg.Need, leg.Give) = (1, 1);
    }

    private void Evaluate()
    {
        amounts.Run();
        if (TakeAmounts() is { } cause) throw replication.Fail(cause, Flow.Place);
    }

    /// <summary>Sets the legs from the amounts as last evaluated, or gives the reason why they cannot be moved.</summary>
    private string? TakeAmounts()
    {
        foreach (var leg in Legs) (leg.Need, leg.Give) = (0, 0);
        foreach (var (leg, isSource, index) in terms)
        {
            var amount = amounts.Results[index];
            if ((leg.Compartment.IsWhole ? Counts.Accept(amount, whole: true) : double.IsFinite(amount)
                ? amount
                : null) is not { } moved)
            {
                return $"{Site} moves {Site.Show(amount)} {(isSource ? "from" : "to")} {leg.Compartment.Site}"
                    + (leg.Compartment.IsWhole ? ", which holds whole entities. Round the amount, or use a level" : "");
            }

            if (isSource) leg.Need += moved;
            else leg.Give += moved;
        }

        return null;
    }
}
