using System.Runtime.CompilerServices;

namespace PoissonPlatform.Kernel.Mechanisms.Queues;

/// <summary>The way from a node to a compartment.</summary>
/// <param name="target">The compartment, or null for the outside world.</param>
/// <param name="amount">How many pass at each time.</param>
/// <param name="times">When those pass who have not yet been taken in.</param>
internal sealed class Link(string? target, int amount, TimeList times)
{
    public string? Target => target;

    public int Amount => amount;

    public TimeList Times => times;

    /// <summary>Whether its times are known before they come, as the ends of services are.</summary>
    public bool LooksAhead { get; init; }

    /// <summary>The stop that takes entities in at once, being swept with the sender. The list then stays empty.</summary>
    public Stop? Shortcut { get; set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Send(double time)
    {
        if (Shortcut is null) times.Add(time);
        else Shortcut.Arrive(time, amount);
    }
}
