using PoissonPlatform.Kernel.Integration;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Mechanisms.Levels;

/// <summary>
/// Tells a real crossing from one that the integrator's error makes when a level only approaches a bound, as exp(-t) does 0.
/// A crossing is real if the step ends clearly beyond the bound, or if the flows there would carry it clearly beyond.
/// </summary>
internal sealed class CrossingTolerance(DenseOutput output, double start)
{
    private readonly double[] state = new double[output.Solver.State.Length], slope = new double[output.Solver.State.Length];
    private readonly double[] probe = new double[output.Solver.State.Length];

    /// <summary>How far from its bound an argument can be by error alone, for numbers of this size.</summary>
    public double Noise(double size) => 100 * output.Tolerance.Of(size);

    /// <summary>How far beyond its bounds a switch must get to be believed; 0 if its crossing at this time is real.</summary>
    public double Of(Switch crossed, double time)
    {
        if (crossed.IsExact || crossed.Now.IsDoubted || crossed.Now.IsSliding) return 0;
        output.Show(time);
        if (double.IsNaN(Excess(crossed))) return 0;
        var margin = Math.Max(Math.Min(1e-4 * crossed.Now.Reach, Noise(crossed.Size)), 4 * Tolerance.Rounding * crossed.Size);
        output.Show(output.Arc.End);
        if (margin == 0 || Excess(crossed) > margin) return 0;

        output.Arc.Read(time, state);
        output.Sliding.Derive(time, state, slope);
        var elapsed = output.Arc.End - start;
        for (var ahead = elapsed; ahead > 1e-7 * elapsed; ahead /= 30)
        {
            for (var i = 0; i < probe.Length; i++) probe[i] = state[i] + ahead * slope[i];
            output.Equations.Show(time + ahead, probe);
            if (Excess(crossed) > margin) return 0;
        }

        return margin;
    }

    private double Excess(Switch crossed)
    {
        output.Sliding.Arguments.Run();
        return -crossed.Now.Bounds.Depth(crossed.Argument);
    }
}
