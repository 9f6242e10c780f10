namespace PoissonPlatform;

/// <summary>A queue in a formula: the number present, and the way to its statistics.</summary>
/// <param name="Name">The queue's name.</param>
public sealed record QueueReference(string Name) : Reference(Name)
{
    /// <summary>The number who wait for a server.</summary>
    public Expr Waiting => Statistic("waiting");

    /// <summary>The number in service.</summary>
    public Expr Busy => Statistic("busy");

    /// <summary>The number served so far.</summary>
    public Expr Served => Statistic("served");

    /// <summary>The mean wait of those who began service.</summary>
    public Expr MeanWait => Statistic("mean_wait");

    /// <summary>The number so far who found it full.</summary>
    public Expr Lost => Statistic("lost");

    /// <summary>The number so far who gave up waiting.</summary>
    public Expr Reneged => Statistic("reneged");

    private Reference Statistic(string statistic) => new($"{Name}.{statistic}");
}
