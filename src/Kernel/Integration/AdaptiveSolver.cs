using PoissonPlatform.Kernel.Persistence;

namespace PoissonPlatform.Kernel.Integration;

/// <summary>Chooses each step's size, and its method: Dormand-Prince, or Radau while the system is stiff.</summary>
internal sealed class AdaptiveSolver(IOdeSystem system, int size, Tolerance tolerance, bool alwaysStiff = false)
    : Solver(system, size)
{
    /// <summary>The most components for the stiff method, whose four matrices are dense.</summary>
    public const int MostStiffComponents = 4000;

    private const double Safety = 0.9, MostGrowth = 5;

    private readonly DormandPrince pair = new(system, size, tolerance);
    private Radau? radau;
    private double step;
    private int votes;

    public bool IsStiff { get; private set; }

    /// <summary>Refuses steps that pass error control only because their stages missed a peak.</summary>
    public ResolutionCheck? ResolvedUntil { get; init; }

    private Radau Implicit => radau ??= new(Equations, State.Length, tolerance);

    public override void Begin(double time)
    {
        (step, votes, IsStiff) = (0, 0, alwaysStiff);
        radau?.Reset();
        base.Begin(time);
    }

    public override void Restart(double time)
    {
        radau?.Restart();
        base.Restart(time);
    }

    public override void SaveOrRestore(Snapshot snapshot)
    {
        base.SaveOrRestore(snapshot);
        (step, votes, IsStiff) = (snapshot.SaveOrRestore(step), snapshot.SaveOrRestore(votes), snapshot.SaveOrRestore(IsStiff));
        if (IsStiff) Implicit.SaveOrRestore(snapshot);
    }

    protected override StepResult Advance(double limit, out bool slopeAtEnd)
    {
        var shortest = Math.Max(4 * Tolerance.Rounding * Math.Abs(Time), 1e-200);
        step = Math.Max(step == 0 ? FirstStep() : step, 4 * shortest);
        slopeAtEnd = true;
        for (var retried = false; ; retried = true)
        {
            var end = Time + 1.01 * step >= limit ? limit : Time + step;
            var h = end - Time;
            var error = IsStiff ? Implicit.Try(Time, end, State, Slope) : pair.Try(Time, end, State, Slope);
            if (error <= 1)
            {
                Arc.Cover(Time, end);
                if (IsStiff) Implicit.Trace(State, Arc);
                else pair.Trace(State, Slope, Arc);
                if (ResolvedUntil?.Invoke(Time, end) is { } resolved && resolved < end)
                {
                    step = resolved - Time;
                    continue;
                }

                if (IsStiff) Implicit.Accept(Slope, Arc);
                else pair.Accept(Slope);
                Lengthen(h, error, retried ? 1 : MostGrowth);
                if (!alwaysStiff) Vote(h);
                return StepResult.Taken;
            }

            step = Math.Min(step, h) * (double.IsFinite(error) ? Math.Max(0.1, Growth(error)) : 0.25);
            if (step >= shortest) continue;
            (Culprit, slopeAtEnd) = (IsStiff ? Implicit.Worst : pair.Worst, false);
            return double.IsNaN(error) ? StepResult.NotFinite : StepResult.Collapsed;
        }
    }

    // A hundredth of the time in which a component would change by its own size; at most 1e-3, since a system at rest
    // gives no hint of what is coming.
    private double FirstStep()
    {
        var first = 1e-3;
        for (var i = 0; i < State.Length; i++)
            first = Math.Min(first, 0.01 * Math.Max(Math.Abs(State[i]), 1e6 * tolerance.Of(0)) / Math.Abs(Slope[i]));
        return first;
    }

    private double Growth(double error) =>
        Safety * (IsStiff ? 1 / Math.Sqrt(Math.Sqrt(error)) : Evaluator.Call(error, -0.2, Function.Power));

    private void Lengthen(double h, double error, double mostGrowth)
    {
        // A step that the limit cut short is no reason to shorten the next.
        var longest = Math.Max(step, mostGrowth * h);
        if (h < 0.99 * step && error < 0.5)
            step = error < 1e-4 ? longest : Math.Max(step, h * Math.Min(mostGrowth, Growth(error)));
        else if (!IsStiff) step = Math.Min(longest, h * Growth(error));
        else if (Growth(error) is var growth and (< Safety or > 1.3)) step = Math.Min(longest, h * growth);
    }

    // The explicit method is held back by stability when the step is longer than the fastest mode lasts. The votes needed
    // to leave it grow with the size, so that the steps wasted first cost about as much as a few factorisations.
    private void Vote(double h)
    {
        var size = State.Length;
        var change = IsStiff ? h * Implicit.FastestRate < 0.3 : size <= MostStiffComponents && h * pair.FastestRate() > 0.8;
        votes = change ? votes + 2 : Math.Max(0, votes - 1);
        if (votes < (IsStiff ? 60 : 30 + size * size / 100)) return;
        (IsStiff, votes) = (!IsStiff, 0);
        Implicit.Reset();
    }
}
