namespace PoissonPlatform.Studies.Exact;

/// <summary>Where replications end, jointly with the first two moments of when.</summary>
internal sealed class Endings
{
    /// <summary>The probability of ending in each state.</summary>
    public Masses Mass { get; } = new();

    /// <summary>E[time since the start; ending in the state].</summary>
    public Masses Time { get; } = new();

    /// <summary>The same for the square of that time.</summary>
    public Masses Square { get; } = new();

    /// <summary>The classes of states in which the chain goes on for ever, each with its stationary masses.</summary>
    public List<(int[] States, double[] Mass)> Classes { get; } = [];

    /// <summary>
    /// Adds probability that ends at <paramref name="origin"/> plus a further time, with that time's joint moments.
    /// </summary>
    public void Add(int state, double mass, double origin, double first = 0, double second = 0)
    {
        Mass.Add(state, mass);
        Time.Add(state, origin * mass + first);
        Square.Add(state, origin * origin * mass + 2 * origin * first + second);
    }

    public void Add(Endings other, double origin)
    {
        foreach (var state in other.Mass.States) Add(state, other.Mass[state], origin, other.Time[state], other.Square[state]);
    }

    public void Clear()
    {
        Mass.Clear();
        Time.Clear();
        Square.Clear();
    }
}
