namespace PoissonPlatform;

/// <summary>A way to keep the members of a stage until their stay is over. A stage's <c>by</c> clause names one.</summary>
public interface IDelayRealisation : IPlugin
{
    /// <summary>The form that one stage takes, or a <see cref="ModelException"/> that says why it can take none.</summary>
    DelayForm Realise(Sojourn sojourn);
}

/// <summary>The stay in one stage.</summary>
/// <param name="Law">Its law.</param>
/// <param name="Values">The law's values at the start, with any random value at its mean. They may differ later.</param>
public sealed record Sojourn(Law Law, ImmutableArray<double> Values)
{
    /// <summary>The step, if the run has one and draws its flows by it.</summary>
    public double? Step { get; init; }
}

/// <summary>What a stage is made of: <see cref="Compartments"/> or a <see cref="Timetable"/>.</summary>
public abstract record DelayForm
{
    private protected DelayForm()
    {
    }
}

/// <summary>Compartments with no memory, which the kernel turns into ordinary stocks and flows. Members enter number 0.</summary>
/// <param name="Count">How many there are.</param>
/// <param name="Passages">The ways between them, and out.</param>
public sealed record Compartments(int Count, ImmutableArray<Passage> Passages) : DelayForm
{
    /// <summary>
    /// What was fitted and what that keeps, as a clause for the user; or null if the stay is exactly the law's.
    /// </summary>
    public string? Fit { get; init; }
}

/// <summary>One way out of a compartment.</summary>
/// <param name="From">The compartment.</param>
/// <param name="To">The next compartment, or null to leave the stage.</param>
/// <param name="Rate">Each member's rate, per mean stay, so that the compartments follow a mean that changes.</param>
public readonly record struct Passage(int From, int? To, double Rate);

/// <summary>Members are given their exit times as they arrive.</summary>
/// <param name="Create">Makes one <see cref="Delay"/> for each lane of a block. One thread uses them all.</param>
public sealed record Timetable(Func<DelayBlock, Delay[]> Create) : DelayForm
{
    private readonly (Func<DelayBlock, DelayColumns>? Columns, Func<DelayBlock, Delay[]>? Singles) pair;

    /// <summary>Whether members leave only at slice ends, so that the run needs a step.</summary>
    public bool NeedsStep { get; init; }

    /// <summary>
    /// Makes one object for all the lanes of a block, which is quicker; or null. The kernel may use it in place of
    /// <see cref="Create"/> where whole members arrive and leave only at slice ends. A copy with another
    /// <see cref="Create"/> does not keep it, so a plugin that wraps another's delays is never bypassed.
    /// </summary>
    public Func<DelayBlock, DelayColumns>? CreateColumns
    {
        get => ReferenceEquals(pair.Singles, Create) ? pair.Columns : null;
        init => pair = (value, Create);
    }
}

/// <summary>The block of replications for which delays are made.</summary>
/// <param name="Lanes">How many replications run side by side.</param>
/// <param name="Start">The start time. Slices end at <c>Start + k * Step</c>.</param>
/// <param name="Step">The step, or NaN if the run has none.</param>
/// <param name="RealAmounts">Whether amounts are real, and are spread with no chance. Only a buffer is asked for that.</param>
public readonly record struct DelayBlock(int Lanes, double Start, double Step, bool RealAmounts = false)
{
    /// <summary>
    /// Takes the lane and the cause when <see cref="DelayColumns"/> cannot make a lane's draw. That lane's members are then
    /// unknown until it is cleared. If this is null, the cause is thrown as a <see cref="DrawException"/>.
    /// </summary>
    public Action<int, string>? Refuse { get; init; }
}
