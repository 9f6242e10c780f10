namespace PoissonPlatform;

/// <summary>Entities wait in order of priority and arrival for a server. Its name reads as the number present.</summary>
/// <param name="Name">The name.</param>
/// <param name="Servers">The number of servers.</param>
/// <param name="Service">The service time, from the state when the service begins.</param>
public sealed record ServiceQueue(string Name, Expr Servers, Expr Service) : Declaration(Name)
{
    /// <summary>What may follow a queue's name and a dot.</summary>
    public static ImmutableArray<string> Statistics { get; } = ["waiting", "busy", "served", "mean_wait", "lost", "reneged"];

    /// <summary>Where the served go, or null if they leave the model.</summary>
    public string? Target { get; init; }

    /// <summary>The most that may be present, counting those in service.</summary>
    public Expr? Capacity { get; init; }

    /// <summary>Where those go who find it full.</summary>
    public string? Overflow { get; init; }

    /// <summary>How long an entity waits before it gives up, evaluated when it starts to wait.</summary>
    public Expr? Patience { get; init; }

    /// <summary>Where those go who give up.</summary>
    public string? Impatient { get; init; }
}
