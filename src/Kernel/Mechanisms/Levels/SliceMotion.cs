using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Mechanisms.Slices;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Time;

namespace PoissonPlatform.Kernel.Mechanisms.Levels;

/// <summary>
/// Moves smooth levels from one slice's end to the next, by strides that carry nothing over, so that a block can do the same in
/// vector lanes. A slice that takes too many tries, being stiff or in error, is finished by the general motion.
/// </summary>
internal sealed class SliceMotion : Motion
{
    public const int MostTries = 40;
    private const int MostLevels = 500;

    private readonly ReplicationState replication;
    private readonly LevelMotion general;
    private readonly Routine oneTry;

    // The replication's values, then the fields of a crossing.
    private readonly double[] work;
    private readonly double[] setAside;

    private SliceMotion(ReplicationState replication, LevelMotion general) : base(replication)
    {
        (this.replication, this.general, Stride) = (replication, general, new Stride(replication.Plan, general.Tolerance));
        var (tape, slots) = (new Tape(), replication.Values.Length);
        (work, setAside) = (new double[slots + 4], new double[slots]);
        Wire Load(int index) => tape.Load(new Address(index));
        var (levels, after) = Stride.Try(Load, new Crossing(Load(slots), Load(slots + 1), Load(slots + 2), Load(slots + 3)));
        oneTry = new Routine(tape, [.. levels, after.Done, after.Next], work);
    }

    public Stride Stride { get; }

    /// <summary>This motion where only slices jump and nothing switches between them, and otherwise the general one.</summary>
    public static Motion Choose(ReplicationState replication, LevelMotion general, IReadOnlyList<Mechanism> mechanisms)
    {
        var plan = replication.Plan;
        var isSimple = mechanisms is [SlicedFlows] && general.IsSmooth && !replication.HasVaryingConditions
            && !plan.Timeline.IsEndless
            && plan.Settings.Integrator is null or Integrator.Adaptive && LevelEquations.MovingStates(plan).Count() <= MostLevels;
        return isSimple ? new SliceMotion(replication, general) : general;
    }

    /// <summary>The length of a stretch, which is the step itself if only rounding sets them apart.</summary>
    public double Length(double from, double until)
    {
        var step = replication.Plan.Timeline.Step!.Value;
        return Math.Abs(until - from - step) <= Instant.Tolerance * Math.Max(Math.Abs(from), Math.Abs(until))
            ? step
            : until - from;
    }

    public override void Advance(double until, Recorder recorder)
    {
        while (recorder.IsDueBefore(until))
        {
            Peek(recorder.Next);
            recorder.Record();
            Return();
        }

        Cross(until);
    }

    /// <summary>Shows the levels as they will be at a time within this slice, until <see cref="Return"/>.</summary>
    public void Peek(double time)
    {
        replication.Values.CopyTo(setAside, 0);
        if (time > Instant.Latest(replication.Now)) Cross(time);
        replication.Values[Scope.TimeSlot] = time;
    }

    public void Return() => setAside.CopyTo(replication.Values, 0);

    /// <summary>Has the general motion take the levels through the rest of a slice, of which a share is done.</summary>
    public void Finish(double done, double until)
    {
        replication.Values[Scope.TimeSlot] += done * Length(replication.Now, until);
        general.Start();
        while (replication.Now < until) general.Advance(until, Recorder.Idle);
    }

    private void Cross(double until)
    {
        var (values, slots) = (replication.Values, Stride.Slots);
        var crossing = work.AsSpan(values.Length);
        values.CopyTo(work, 0);
        (crossing[0], crossing[1], crossing[2], crossing[3]) = (replication.Now, Length(replication.Now, until), 0, 1);
        for (var tries = 0; tries < MostTries && crossing[2] < 1; tries++)
        {
            var results = oneTry.Run();
            for (var i = 0; i < slots.Length; i++) work[slots[i]] = values[slots[i]] = results[i];
            (crossing[2], crossing[3]) = (results[^2], results[^1]);
        }

        if (crossing[2] < 1) Finish(crossing[2], until);
        values[Scope.TimeSlot] = until;
    }
}
