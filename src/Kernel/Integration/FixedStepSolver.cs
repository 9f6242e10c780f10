using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Kernel.Integration;

/// <summary>Steps from one point of the lattice start + k dt to the next. A step cut short is made up by the one after.</summary>
internal abstract class FixedStepSolver(IOdeSystem system, int size, double start, double dt) : Solver(system, size)
{
    // Times this close, in steps, are one point of the lattice.
    private const double Slack = 1e-9;
    private readonly Lattice lattice = new(start, dt);

    protected sealed override StepResult Advance(double limit, out bool slopeAtEnd)
    {
        var next = lattice[lattice.LastBy(Time + Slack * dt) + 1];
        var end = limit <= next + Slack * dt ? limit : next;
        slopeAtEnd = false;
        if (end <= Time) return StepResult.Collapsed;
        Arc.Cover(Time, end);

        // A whole step is dt itself, not a difference of rounded times, which would change the last digits.
        Fill(Math.Abs(end - Time - dt) <= Slack * dt ? dt : end - Time);
        return StepResult.Taken;
    }

    protected abstract void Fill(double h);
}

/// <summary>Euler's method.</summary>
internal sealed class Euler(IOdeSystem system, int size, double start, double dt) : FixedStepSolver(system, size, start, dt)
{
    protected override void Fill(double h)
    {
        for (var i = 0; i < State.Length; i++)
        {
            Arc.Paths[i] = new(State[i], h * Slope[i]);
            Arc.Last[i] = State[i] + h * Slope[i];
        }
    }
}

/// <summary>The classical Runge-Kutta method, with its continuous extension of third order.</summary>
internal sealed class RungeKutta(IOdeSystem system, int size, double start, double dt) : FixedStepSolver(system, size, start, dt)
{
    private readonly double[] k2 = new double[size], k3 = new double[size], k4 = new double[size];

    protected override void Fill(double h)
    {
        Stage(Time + h / 2, h / 2, Slope, k2);
        Stage(Time + h / 2, h / 2, k2, k3);
        Stage(Arc.End, h, k3, k4);
        for (var i = 0; i < State.Length; i++)
        {
            var (first, middle, last) = (Slope[i], k2[i] + k3[i], k4[i]);
            Arc.Paths[i] = new(State[i], h * first, h * (middle - 1.5 * first - last / 2), h * (first - middle + last) * 2 / 3);
            Arc.Last[i] = State[i] + h * (first + 2 * middle + last) / 6;
        }
    }

    private void Stage(double time, double h, double[] along, double[] slope)
    {
        for (var i = 0; i < State.Length; i++) Arc.Last[i] = State[i] + h * along[i];
        Equations.Derive(time, Arc.Last, slope);
    }
}
