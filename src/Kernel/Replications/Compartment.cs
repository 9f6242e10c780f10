using System.Runtime.CompilerServices;
using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Kernel.Replications;

/// <summary>
/// A mechanism that keeps track of a compartment's members, as a stage or a queue does. It writes the slot itself.
/// </summary>
internal interface IHolder
{
    /// <summary>Whether each member takes memory of its own.</summary>
    bool HasEntities => true;

    /// <summary>Takes in members now. Only a queue heeds the priority.</summary>
    void Enter(double amount, double priority);

    /// <summary>
    /// Gives up members now, chosen at random; a queue takes those who wait first. It holds at least that many.
    /// </summary>
    void Leave(double amount);
}

/// <summary>A stock, level, stage or queue, as the end of a flow or a move.</summary>
internal sealed class Compartment(ReplicationState replication, Declaration declaration)
{
    private readonly double[] values = replication.Values;

    public int Slot { get; } = replication.Plan.Scope.Slot(declaration.Name);

    public Site Site => Site.Of(declaration);

    /// <summary>Whether it can give no more than it holds.</summary>
    public bool IsCounted { get; } = replication.Plan.Scope.IsCounted(declaration.Name);

    /// <summary>Whether it takes and gives only whole entities.</summary>
    public bool IsWhole { get; } = replication.Plan.Scope.IsCounted(declaration.Name) && replication.Plan.Scope.CountsAreWhole;

    /// <summary>Set by the mechanism that holds its members, if one does.</summary>
    public IHolder? Holder { get; set; }

    public double Content => values[Slot];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Enter(double amount, double priority = 0)
    {
        if (Holder is not null) Holder.Enter(amount, priority);
        else Change(amount);

        // One more than the limit rounds back to it, so only a larger amount can pass it.
        if (amount > 1) CheckLimit();
    }

    public void CheckLimit()
    {
        if (IsWhole && Content > Limits.Count) throw Overflow();
    }

    public void Leave(double amount)
    {
        if (Holder is not null) Holder.Leave(amount);
        else Change(-amount);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Change(double amount)
    {
        values[Slot] += amount;
        replication.Touch(Slot);
    }

    private SimulationException Overflow() =>
        replication.Fail($"{Site} has grown past 2^53, the limit of exact counts", declaration.Place);
}
