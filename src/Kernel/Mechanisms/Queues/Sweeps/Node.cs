using PoissonPlatform.Kernel.Persistence;

namespace PoissonPlatform.Kernel.Mechanisms.Queues;

/// <summary>A part of a swept network that sends entities on.</summary>
internal abstract class Node
{
    /// <summary>Its ways out.</summary>
    public abstract IEnumerable<Link> Links { get; }

    /// <summary>Its firings or finished services since the start.</summary>
    public abstract long Events { get; }

    /// <summary>The slots that decide its rates.</summary>
    public virtual IEnumerable<int> Reads => [];

    public abstract void Start();

    /// <summary>Reads its rates again, because an event has changed what they read.</summary>
    public virtual void Refresh()
    {
    }

    /// <inheritdoc cref="Mechanism.Branch"/>
    public abstract void Branch();

    public abstract void SaveOrRestore(Snapshot snapshot);
}

/// <summary>A node that takes entities in.</summary>
internal abstract class Stop : Node
{
    /// <summary>Takes in some who come together. Calls come in the order of their times.</summary>
    public abstract void Arrive(double time, int count);
}

/// <summary>Nodes that are swept together, after all that feed them.</summary>
internal interface ISection
{
    /// <summary>The most events in one call, which keeps the lists of times in the cache and gives the clock its turns.</summary>
    const int Budget = 512;

    /// <summary>Goes on to a horizon, or as far as the budget allows. Gives the time up to which all has happened.</summary>
    double Sweep(double horizon);
}
