using PoissonPlatform.Kernel.Integration;
using PoissonPlatform.Kernel.Persistence;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Mechanisms.Levels;

/// <summary>
/// The path that the levels will take if nothing jumps, known one step ahead. A step is not cut short at the next due time,
/// and is dropped only when a jump changes what it came from. So a pause, or an event that concerns no level, changes no digit.
/// </summary>
internal sealed class DenseOutput
{
    // A function of the time that is written in C# has no bounds, so it can only be sampled. A lag brings back the kinks of
    // its input, which error control underrates in a long step.
    private const double FewestSteps = 200;

    private readonly ReplicationState replication;
    private readonly Timeline timeline;
    private readonly double[] values, state, seen;
    private readonly int[] inputs;
    private readonly double? fixedStep;
    private readonly bool isOpaqueInTime;
    private bool isSpoilt;

    public DenseOutput(ReplicationState replication)
    {
        var settings = replication.Plan.Settings;
        (this.replication, timeline, values) = (replication, replication.Plan.Timeline, replication.Values);
        Tolerance = new(settings.RelativeTolerance ?? Tolerance.Default.Relative,
            settings.AbsoluteTolerance ?? Tolerance.Default.Absolute * Magnitude.Of(replication.Plan));
        fixedStep = settings.Integrator is Integrator.Euler or Integrator.Rk4 ? timeline.Step : null;
        Equations = new LevelEquations(replication, switched: fixedStep is null);
        isOpaqueInTime = Equations.SwitchedRates.Any(replication.Switchboard.Compiler.IsOpaqueInTime);
        Sliding = new Sliding(Equations, replication.Switchboard, Equations.Slots.Length);
        Solver = ChooseSolver(settings.Integrator, Equations.Slots.Length);

        // Within one of Euler's steps the rates stay as they were at its start, as in system-dynamics tools.
        inputs = [.. Equations.Slots.Union(Solver is Euler ? [] : Equations.Reads.Where(slot => slot != Scope.TimeSlot))];
        (state, seen) = (new double[Equations.Slots.Length], new double[inputs.Length]);
    }

    public Tolerance Tolerance { get; }

    public LevelEquations Equations { get; }

    public Sliding Sliding { get; }

    public Solver Solver { get; }

    public Arc Arc => Solver.Arc;

    public void Start()
    {
        Solver.Begin(replication.Now);
        isSpoilt = true;
    }

    /// <summary>
    /// Starts afresh from the replication if a jump has changed a level or what a rate reads. Says whether it did.
    /// </summary>
    public bool Resume()
    {
        var board = replication.Switchboard;
        for (var k = 0; k < inputs.Length && !isSpoilt; k++) isSpoilt = values[inputs[k]] != seen[k];
        if (!isSpoilt && !board.SteeringChanged) return false;
        (isSpoilt, board.SteeringChanged) = (false, false);
        for (var i = 0; i < state.Length; i++) Solver.State[i] = values[Equations.Slots[i]];
        Equations.Stocks.Restart(Solver.State);
        Solver.Restart(replication.Now);
        Sliding.Gather();
        return true;
    }

    /// <summary>Notes the values that the motion leaves behind.</summary>
    public void Pause()
    {
        for (var k = 0; k < inputs.Length; k++) seen[k] = values[inputs[k]];
    }

    /// <summary>Has the next <see cref="Resume"/> start afresh.</summary>
    public void Spoil() => isSpoilt = true;

    /// <summary>Takes the next step.</summary>
    /// <param name="until">The next due time, beyond which the rates need not make sense.</param>
    /// <param name="shortestLag">How far a rate that reads the past can be followed.</param>
    public void Step(double until, double shortestLag)
    {
        var now = Solver.Time;
        if (Equations.Stocks.BeginStep(Solver.State, fixedStep, Tolerance.Absolute)) Solver.Restart(now);
        var limit = Math.Min(timeline.End, now + Longest(now, shortestLag));
        Equations.Forgive();
        var result = Solver.Step(Math.Max(limit, Math.BitIncrement(now)));
        if (result != StepResult.Taken && until < limit) result = Solver.Step(until);
        if (result != StepResult.Taken)
        {
            Equations.Show(now, Solver.State);
            throw Equations.Fail(result, Solver.Culprit);
        }

        if (fixedStep is not null) Equations.Stocks.EndFixedStep(Arc, Solver.State);
    }

    /// <summary>Puts the replication at a time within the step.</summary>
    public void Show(double time)
    {
        Arc.Read(time, state);
        Equations.Show(time, state);
    }

    /// <summary>The first time in a stretch of the step at which a stock runs out, or infinity.</summary>
    public double FirstToRunOut(double from, double to) =>
        fixedStep is null ? Equations.Stocks.FirstToRunOut(Arc, Sliding, from, to) : double.PositiveInfinity;

    /// <summary>Puts the replication at the time at which a stock runs out.</summary>
    public void RunOut(double time)
    {
        Equations.Stocks.RunOut(Arc, Sliding, time, state);
        Equations.Show(time, state);
        Spoil();
    }

    public void SaveOrRestore(Snapshot snapshot)
    {
        isSpoilt = snapshot.SaveOrRestore(isSpoilt);
        snapshot.SaveOrRestore(seen);
        Solver.SaveOrRestore(snapshot);
        Equations.Stocks.SaveOrRestore(snapshot);
        Sliding.SaveOrRestore(snapshot);
    }

    private double Longest(double now, double shortestLag)
    {
        if (fixedStep is { } step) return 2 * step;
        var span = timeline.IsEndless ? 4 * Math.Max(1, now - timeline.Start) : timeline.End - timeline.Start;
        var longest = isOpaqueInTime || Equations.ReadsPast ? span / FewestSteps : 2 * span;
        return Equations.ReadsPast ? Math.Min(longest, shortestLag) : longest;
    }

    private Solver ChooseSolver(Integrator? chosen, int size) => chosen switch
    {
        Integrator.Euler => new Euler(Sliding, size, timeline.Start, fixedStep!.Value),
        Integrator.Rk4 => new RungeKutta(Sliding, size, timeline.Start, fixedStep!.Value),
        _ when Equations.IsConstant => new ConstantSlope(Sliding, size),
        Integrator.Stiff when size > AdaptiveSolver.MostStiffComponents => throw new ModelException(
            $"The model has {size} levels, which passes the stiff method's limit of {AdaptiveSolver.MostStiffComponents}."),
        _ => new AdaptiveSolver(Sliding, size, Tolerance, alwaysStiff: chosen == Integrator.Stiff)
        {
            ResolvedUntil = PeakGuard.For(replication, this, Equations.SwitchedRates) is { } guard ? guard.ResolvedUntil : null,
        },
    };
}
