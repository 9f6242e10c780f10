namespace PoissonPlatform.Processes;

/// <summary>
/// One individual in one replication, and its way to everything else there. One entity runs at a time, until it waits.
/// </summary>
public abstract class Entity
{
    private protected Entity()
    {
    }

    /// <summary>Its number. A replication's entities count up from 0 as they are made.</summary>
    public abstract long Id { get; }

    /// <summary>The name of its process.</summary>
    public abstract string Process { get; }

    /// <summary>The model's time.</summary>
    public abstract double Now { get; }

    /// <summary>False once it has returned, been ended, or been drawn out of its stock.</summary>
    public abstract bool IsAlive { get; }

    /// <summary>Happens when it ends, in whatever way.</summary>
    public abstract Occurrence Ended { get; }

    /// <summary>The present value of a stock, level, parameter or formula, or of an expression of them.</summary>
    public abstract double this[Expr value] { get; }

    /// <summary>Sets a stock, a level, or a parameter that a process of the model lists.</summary>
    public abstract void Set(Reference target, double value);

    /// <summary>Moves an amount as the <c>move</c> action does, and gives what was moved. Null is the outside world.</summary>
    public abstract double Move(double amount, Reference? from = null, Reference? to = null, double priority = 0);

    /// <summary>Its own attributes, which other entities can reach too. They are made on first use.</summary>
    public abstract T Attributes<T>() where T : class, new();

    /// <summary>The replication's one object of this type, made on first use.</summary>
    public abstract T Shared<T>() where T : class, new();

    /// <summary>The living members of a process. The list changes as they come and go.</summary>
    public abstract IReadOnlyList<Entity> Members(Reference process);

    /// <summary>The random stream of this name. All entities share it, and nothing else draws from it.</summary>
    public abstract Chance Stream(string name);

    /// <summary>Adds an observation to a statistic.</summary>
    public abstract void Observe(Statistic statistic, double value);

    /// <summary>Adds a member to a process. It begins in this instant, after those who are ready now.</summary>
    /// <param name="process">The process that counts it.</param>
    /// <param name="life">What it does, if not what the process says.</param>
    public abstract Entity Start(Reference process, Func<Entity, Script>? life = null);

    /// <summary>Starts an entity that no stock counts, to do something alongside this one.</summary>
    public abstract Entity Start(Func<Entity, Script> life);

    /// <summary>
    /// Throws an <see cref="Interruption"/> from the wait that it is in, or from its next. An ended entity ignores it.
    /// </summary>
    public abstract void Interrupt(object? cause = null);

    /// <summary>Ends it now and releases its claims. It never comes back from a wait, so no <c>finally</c> runs for it.</summary>
    public abstract void End();

    /// <summary>Ends it, and adds one to a stock, stage, queue or other process.</summary>
    public abstract void Join(Reference stock, double priority = 0);

    /// <summary>A time to wait, from when it is awaited or made an <see cref="Occurrence"/>.</summary>
    public abstract Pause Wait(double duration);

    /// <summary>Happens as soon as a condition holds, which may be now.</summary>
    public Occurrence Until(Watch condition) => UntilAtLeast(condition, 1);

    /// <summary>Happens as soon as a formula is at or above a value.</summary>
    public abstract Occurrence UntilAtLeast(Watch formula, double value);

    /// <summary>Happens as soon as a formula is at or below a value.</summary>
    public abstract Occurrence UntilAtMost(Watch formula, double value);

    /// <summary>Happens with the first of these, and gives it. The others stand until they are disposed of.</summary>
    public abstract Occurrence<Occurrence> AnyOf(params ReadOnlySpan<Occurrence> occurrences);

    /// <summary>Happens with the last of these.</summary>
    public abstract Occurrence AllOf(params ReadOnlySpan<Occurrence> occurrences);

    /// <summary>Something to wait for that any entity can raise, once.</summary>
    public abstract Signal<T> NewSignal<T>();

    /// <summary>Claims units of a resource. Claims are granted in order of priority and arrival, and none overtakes.</summary>
    /// <param name="resource">The resource.</param>
    /// <param name="units">How many.</param>
    /// <param name="priority">Lower goes first.</param>
    /// <param name="preempt">
    /// Whether it takes units from holders of a worse priority, who are interrupted with a <see cref="Preemption"/>.
    /// </param>
    /// <returns>Happens when it is granted. Disposing of it releases the units.</returns>
    public abstract Occurrence Request(Resource resource, int units = 1, double priority = 0, bool preempt = false);

    /// <summary>Puts an item in a store as soon as there is room. Items of lower priority are taken first.</summary>
    public abstract Occurrence Put<T>(Store<T> store, T item, double priority = 0);

    /// <summary>Takes the first item that passes the filter, as soon as there is one.</summary>
    public abstract Occurrence<T> Get<T>(Store<T> store, Func<T, bool>? filter = null);

    /// <summary>Adds an amount to a container as soon as it fits, after those who asked earlier.</summary>
    public abstract Occurrence Put(Container container, double amount);

    /// <summary>Takes an amount from a container as soon as it is there, after those who asked earlier.</summary>
    public abstract Occurrence Get(Container container, double amount);

    /// <summary>A resource of this replication alone, which formulas cannot read.</summary>
    public abstract Resource NewResource(int capacity = 1);

    /// <summary>A store of this replication alone, such as a mailbox, which formulas cannot read.</summary>
    public abstract Store<T> NewStore<T>(int capacity = int.MaxValue);
}

/// <summary>Thrown from an entity's wait when it is interrupted. What it waited for stands until it is disposed of.</summary>
/// <param name="cause">What the interrupter gave.</param>
#pragma warning disable CA1710 // It is a turn in an entity's life, not a fault.
public sealed class Interruption(object? cause) : Exception("it was interrupted, and did not catch the Interruption")
#pragma warning restore CA1710
{
    /// <summary>What the interrupter gave: a <see cref="Preemption"/> if a resource was taken away.</summary>
    public object? Cause { get; } = cause;
}

/// <summary>The cause of an interruption that took a resource away.</summary>
/// <param name="Resource">The resource.</param>
/// <param name="By">Who took it.</param>
/// <param name="Since">When the loser had got it.</param>
public sealed record Preemption(Resource Resource, Entity By, double Since);
