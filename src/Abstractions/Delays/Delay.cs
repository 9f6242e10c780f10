namespace PoissonPlatform;

/// <summary>
/// The members of one stage in one replication, by when they leave. What it does may depend only on the calls since
/// <see cref="Clear"/>. It throws <see cref="DrawException"/> for a negative stay or a limit passed.
/// </summary>
public abstract class Delay
{
    /// <summary>When the next member leaves, or positive infinity.</summary>
    public abstract double NextExit { get; }

    /// <summary>Empties it for a new replication.</summary>
    public abstract void Clear();

    /// <summary>Takes in members, whose stays follow the law with these values. Some may be due at once.</summary>
    public abstract void Admit(Arrivals arrivals, ReadOnlySpan<double> values, RandomStream stream);

    /// <summary>Lets go of all who are due at or before this time, and says how many they were.</summary>
    public abstract double Release(double time);

    /// <summary>Takes out this many members, each as likely as any other. It holds at least that many.</summary>
    public abstract void Withdraw(double count, RandomStream stream);

    /// <summary>Its state, for a checkpoint.</summary>
    public abstract double[] Save();

    /// <summary>Goes on from a state that <see cref="Save"/> gave.</summary>
    public abstract void Restore(ReadOnlySpan<double> saved);

    /// <summary>
    /// Drops any random numbers that it has drawn ahead. It is called on a copy of a replication that is to go its own way.
    /// </summary>
    public virtual void Branch()
    {
    }

    /// <summary>The stay itself, or a <see cref="DrawException"/> if it is negative or not a number.</summary>
    protected static double Checked(double stay) => stay >= 0 ? stay : throw Refusal(stay);

    private static DrawException Refusal(double stay) => new(double.IsNaN(stay)
        ? "a sojourn time is not a number"
        : $"the sojourn time {ExprText.Write(stay)} is negative; "
            + "use a distribution with no negative values, or cut them off with truncated");
}

/// <summary>Members who enter a stage together.</summary>
/// <param name="Count">How many.</param>
/// <param name="Time">The time now.</param>
public readonly record struct Arrivals(double Count, double Time);
