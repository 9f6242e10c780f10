namespace PoissonPlatform;

/// <summary>
/// The whole members of one stage in every lane of a block, when they arrive and leave only at slice ends. All lanes move on
/// one slice together, though each may be at another time. A slice is <see cref="Withdraw"/>, <see cref="Advance"/>, and then
/// <see cref="Admit"/> any number of times.
/// </summary>
/// <remarks>
/// What a lane gets, and how its stream advances, may depend only on that lane's own calls since <see cref="Clear"/>. A count of
/// 0 is the same as no call. A lane whose draw is refused goes to <see cref="DelayBlock.Refuse"/>, and the others go on.
/// </remarks>
public abstract class DelayColumns
{
    /// <summary>Empties one lane for a new replication.</summary>
    public abstract void Clear(int lane);

    /// <summary>Gives one lane the members of another, which is not used again before <see cref="Clear"/>.</summary>
#pragma warning disable CA1716 // 'to' is a keyword only in Visual Basic.
    public abstract void Move(int from, int to);
#pragma warning restore CA1716

    /// <summary>Moves on one slice.</summary>
    /// <param name="leaving">Set to those whose stay ends at this slice end, by lane. Lanes past its end are unused.</param>
    public abstract void Advance(Span<double> leaving);

    /// <summary>Takes in members at the present slice end.</summary>
    /// <param name="first">The lane that the first element of each column stands for.</param>
    /// <param name="counts">How many enter each lane.</param>
    /// <param name="values">
    /// The law's values for all lanes, or those of each lane in turn. The law has accepted them wherever the count is above 0.
    /// </param>
    /// <param name="sampler">The run's sampler.</param>
    /// <param name="streams">A stream for each count.</param>
    /// <param name="passing">Set to those who leave at once, for each count.</param>
    public abstract void Admit(int first, ReadOnlySpan<double> counts, ReadOnlySpan<double> values, ISampler sampler,
        StreamColumn streams, Span<double> passing);

    /// <summary>Takes members out of each lane, each as likely as any other. A lane holds at least its count.</summary>
    public abstract void Withdraw(ReadOnlySpan<double> counts, ISampler sampler, StreamColumn streams);

    /// <summary>One lane's state, counted from the present slice end, so that any lane of any block can take it up.</summary>
    public abstract double[] Save(int lane);

    /// <summary>Replaces one lane's state with one that <see cref="Save"/> gave.</summary>
    public abstract void Restore(int lane, ReadOnlySpan<double> saved);

    /// <summary>Drops any random numbers drawn ahead for a lane that is a copy, and is to go its own way.</summary>
    public virtual void Branch(int lane)
    {
    }
}
