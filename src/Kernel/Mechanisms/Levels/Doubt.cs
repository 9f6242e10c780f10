using PoissonPlatform.Kernel.Integration;

namespace PoissonPlatform.Kernel.Mechanisms.Levels;

/// <summary>
/// Tells a real crossing from one that the integrator's error makes when a level only approaches a bound, as exp(-t) does 0.
/// A crossing is real if the step ends clearly beyond the bound, or if the flows there would carry it clearly beyond.
/// </summary>
internal sealed class Doubt(Course course, double start)
{
    private readonly double[] state = new double[course.Solver.State.Length], slope = new double[course.Solver.State.Length];
    private readonly double[] probe = new double[course.Solver.State.Length];

    /// <summary>How far from its bound an argument can be by error alone, for numbers of this size.</summary>
    public double Noise(double size) => 100 * course.Tolerance.Of(size);

    /// <summary>How far beyond its bounds a switch must get to be believed; 0 if its crossing at this time is real.</summary>
    public double Of(Switch crossed, double time)
    {
        if (crossed.IsExact || crossed.Now.IsDoubted || crossed.Now.IsSliding) return 0;
        course.Show(time);
        if (double.IsNaN(Excess(crossed))) return 0;
        var margin = Math.Max(Math.Min(1e-4 * crossed.Now.Reach, Noise(crossed.Size)), 4 * Tolerance.Rounding * crossed.Size);
        course.Show(course.Arc.End);
        if (margin == 0 || Excess(crossed) > margin) return 0;

        course.Arc.Read(time, state);
        course.Sliding.Derive(time, state, slope);
        var elapsed = course.Arc.End - start;
        for (var ahead = elapsed; ahead > 1e-7 * elapsed; ahead /= 30)
        {
            for (var i = 0; i < probe.Length; i++) probe[i] = state[i] + ahead * slope[i];
            course.Equations.Show(time + ahead, probe);
            if (Excess(crossed) > margin) return 0;
        }

        return margin;
    }

    private double Excess(Switch crossed)
    {
        course.Sliding.Arguments.Run();
        return -crossed.Now.Bounds.Depth(crossed.Argument);
    }
}
