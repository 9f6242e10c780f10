using PoissonPlatform.Kernel.Persistence;

namespace PoissonPlatform.Kernel.Integration;

/// <summary>What came of asking for a step.</summary>
internal enum StepResult
{
    Taken,

    /// <summary>The derivative is NaN or infinite here, or as soon as the state moves on.</summary>
    NotFinite,

    /// <summary>No step that the time can resolve is accurate enough.</summary>
    Collapsed,
}

/// <summary>Moves a system on, one step at a time. Its user may change the state between steps, and then restarts it.</summary>
internal abstract class Solver(IOdeSystem system, int size)
{
    private bool slopeIsFresh;

    public double Time { get; private set; }

    public double[] State { get; } = new double[size];

    /// <summary>The derivative at the start of the last step or, from an adaptive solver, at its end.</summary>
    public double[] Slope { get; } = new double[size];

    /// <summary>The path over the last step.</summary>
    public Arc Arc { get; } = new(size);

    /// <summary>The component to blame for the last failure.</summary>
    public int Culprit { get; protected set; }

    protected IOdeSystem Equations { get; } = system;

    /// <summary>Starts a replication, forgetting all that earlier ones taught it.</summary>
    public virtual void Begin(double time) => Restart(time);

    /// <summary>Goes on from a new time and <see cref="State"/>, or with changed equations. The step size is kept.</summary>
    public virtual void Restart(double time) => (Time, slopeIsFresh) = (time, false);

    /// <summary>Takes one step, which ends at <paramref name="limit"/> or before it.</summary>
    public StepResult Step(double limit)
    {
        if (!slopeIsFresh) Equations.Derive(Time, State, Slope);
        if (!AllFinite(Slope)) return StepResult.NotFinite;
        var result = Advance(limit, out slopeIsFresh);
        if (result != StepResult.Taken) return result;
        if (!AllFinite(Arc.Last)) return StepResult.NotFinite;
        Time = Arc.End;
        Arc.Last.CopyTo(State.AsSpan());
        return result;
    }

    /// <summary>Saves or restores all that later steps depend on.</summary>
    public virtual void SaveOrRestore(Snapshot snapshot)
    {
        (Time, slopeIsFresh) = (snapshot.SaveOrRestore(Time), snapshot.SaveOrRestore(slopeIsFresh));
        snapshot.SaveOrRestore(State);
        snapshot.SaveOrRestore(Slope);
        Arc.SaveOrRestore(snapshot);
    }

    /// <summary>
    /// Fills <see cref="Arc"/>, and says whether it left the derivative at the arc's end in <see cref="Slope"/>.
    /// </summary>
    protected abstract StepResult Advance(double limit, out bool slopeAtEnd);

    private bool AllFinite(double[] values)
    {
        for (var i = 0; i < values.Length; i++)
        {
            if (double.IsFinite(values[i])) continue;
            Culprit = i;
            return false;
        }

        return true;
    }
}
