using PoissonPlatform.Kernel.Integration;

namespace PoissonPlatform.Kernel.Tests.Integration;

/// <summary>A system given by a delegate, which counts its evaluations.</summary>
internal sealed class Equations(Equations.RightSide derive) : IOdeSystem
{
    public delegate void RightSide(double t, ReadOnlySpan<double> y, Span<double> slope);

    public int Evaluations { get; private set; }

    public static Equations Robertson => new((_, y, f) =>
    {
        f[0] = -0.04 * y[0] + 1e4 * y[1] * y[2];
        f[2] = 3e7 * y[1] * y[1];
        f[1] = -f[0] - f[2];
    });

    public static Equations VanDerPol => new((_, y, f) => (f[0], f[1]) = (y[1], 1000 * (1 - y[0] * y[0]) * y[1] - y[0]));

    /// <summary>y' = y cos t, whose solution from 1 is exp(sin t).</summary>
    public static Equations Wave => new((t, y, f) => f[0] = y[0] * Math.Cos(t));

    public static T From<T>(T solver, params double[] start) where T : Solver
    {
        start.CopyTo(solver.State, 0);
        solver.Begin(0);
        return solver;
    }

    public static double[] Run(Solver solver, double end, Action? afterStep = null)
    {
        while (solver.Time < end)
        {
            Assert.Equal(StepResult.Taken, solver.Step(end));
            afterStep?.Invoke();
        }

        return solver.State;
    }

    public void Derive(double time, ReadOnlySpan<double> state, Span<double> slope)
    {
        Evaluations++;
        derive(time, state, slope);
    }
}
