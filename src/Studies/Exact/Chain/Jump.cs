using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Studies.Exact;

/// <summary>What one firing of a flow does to a state. It follows the kernel's <c>RandomFlow</c>.</summary>
internal sealed class Jump
{
    private readonly double[] values;
    private readonly Routine amounts;
    private readonly (int Slot, int Amount, bool IsCounted)[] sources;
    private readonly (int Slot, int Amount, bool IsCounted)[] targets;
    private readonly bool isDrawn;
    private readonly bool isFixed;

    public Jump(Flow flow, Scope scope, Branches branches, double[] values)
    {
        (Flow, this.values) = (flow, values);
        var distinct = flow.Sources.Concat(flow.Targets).Select(term => term.Amount).DistinctBy(amount => $"{amount}").ToList();
        (int, int, bool) Leg(Term term) =>
            (scope.Slot(term.State), distinct.FindIndex(amount => $"{amount}" == $"{term.Amount}"), scope.IsCounted(term.State));
        (sources, targets) = ([.. flow.Sources.Select(Leg)], [.. flow.Targets.Select(Leg)]);
        amounts = branches.Compile(distinct);
        isDrawn = distinct.Exists(amount => amount.Contains(node => node is Draw));
        isFixed = amounts.IsConstant && sources.Concat(targets)
            .All(leg => Checked(amounts.Results[leg.Amount], leg.IsCounted) == amounts.Results[leg.Amount]);
    }

    public Flow Flow { get; }

    /// <summary>The slots that decide whether it can fire, and what it moves.</summary>
    public IEnumerable<int> Reads => sources.Where(leg => leg.IsCounted).Select(leg => leg.Slot).Concat(amounts.Reads);

    /// <summary>The change in each slot, if that is the same for every firing.</summary>
    public Dictionary<int, double>? Change => !amounts.IsConstant ? null : sources.Select(leg => (leg, Sign: -1))
        .Concat(targets.Select(leg => (leg, Sign: 1))).GroupBy(term => term.leg.Slot)
        .ToDictionary(terms => terms.Key, terms => terms.Sum(term => term.Sign * amounts.Results[term.leg.Amount]));

    /// <summary>Fires once, or gives false, with the values spoilt, if its sources cannot supply that.</summary>
    public bool TryFire()
    {
        var moved = amounts.Run();
        foreach (var (slot, amount, isCounted) in sources)
        {
            if (isCounted && isDrawn && values[slot] >= 1) moved[amount] = Math.Min(moved[amount], values[slot]);
            else if (isCounted && (isDrawn || values[slot] < Checked(moved[amount], isCounted))) return false;
            values[slot] -= Checked(moved[amount], isCounted);
        }

        foreach (var (slot, amount, isCounted) in targets) values[slot] += Checked(moved[amount], isCounted);
        return true;
    }

    private double Checked(double amount, bool isCounted) => isFixed ? amount : Accepted(amount, isCounted);

    private double Accepted(double amount, bool isCounted) =>
        (isCounted ? Counts.Accept(amount, whole: true) : double.IsFinite(amount) ? amount : null)
        ?? throw new ModelException($"{Site.Of(Flow)} moves {Site.Show(amount)}, which is no number of entities.", Flow.Place);
}
