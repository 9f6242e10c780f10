using MathNet.Numerics.LinearAlgebra;

namespace PoissonPlatform.Studies.Fitting;

/// <summary>Where a descent ended.</summary>
/// <param name="Point">The point in the unit cube.</param>
/// <param name="Cost">Its sum of squares.</param>
/// <param name="Curvature">J'J, with J the slopes of the residuals.</param>
/// <param name="Converged">Whether no step is left that would gain anything.</param>
internal sealed record Descent(double[] Point, double Cost, Matrix<double> Curvature, bool Converged);

/// <summary>The Levenberg-Marquardt method in the unit cube. A coordinate that is pressed against a face is held there.</summary>
/// <param name="residuals">The residuals at a point, or null where the model fails.</param>
/// <param name="tolerance">The gain that is too small to go for, in units of the mean square.</param>
/// <param name="iterations">The most steps.</param>
internal sealed class Marquardt(Func<double[], double[]?> residuals, double tolerance, int iterations)
{
    private const double Nudge = 1e-5;

    /// <summary>The gain that the integrator's own error may put out of reach: a step of a tenth of a standard error.</summary>
    private const double Unreachable = 0.01;

    /// <summary>Null if the model fails at the start.</summary>
    public Descent? From(double[] start)
    {
        if (At(start) is not { } misfit) return null;
        var (point, damping) = (start, 1e-4);
        for (var iteration = 0; ; iteration++)
        {
            var slopes = Matrix<double>.Build.DenseOfColumnVectors(point.Select((_, axis) => Slope(point, axis, misfit)));
            var (curvature, downhill, cost) =
                (slopes.TransposeThisAndMultiply(slopes), -slopes.TransposeThisAndMultiply(misfit), misfit * misfit);
            var newton = Step(point, curvature, downhill, 1e-10);
            var gain = newton * downhill * misfit.Count / cost;
            if (!(gain > tolerance) || newton.InfinityNorm() < 1e-10) return new(point, cost, curvature, true);
            if (iteration == iterations) return new(point, cost, curvature, false);

            for (; ; damping *= 8)
            {
                if (damping > 1e8) return new(point, cost, curvature, gain < Unreachable || newton.InfinityNorm() < 1e-6);
                double[] next =
                    [.. point.Zip(Step(point, curvature, downhill, damping), (x, step) => Math.Clamp(x + step, 0, 1))];
                if (At(next) is not { } better || better * better >= cost) continue;
                (point, misfit, damping) = (next, better, Math.Max(damping / 8, 1e-10));
                break;
            }
        }
    }

    private static Vector<double> Step(double[] point, Matrix<double> curvature, Vector<double> downhill, double damping)
    {
        bool IsFree(int i) => curvature[i, i] > 0 && !(point[i] == 0 && downhill[i] < 0) && !(point[i] == 1 && downhill[i] > 0);
        var damped = curvature.MapIndexed(
            (i, j, value) => IsFree(i) && IsFree(j) ? value * (i == j ? 1 + damping : 1) : i == j ? 1 : 0, Zeros.Include);
        return damped.Solve(downhill.MapIndexed((i, value) => IsFree(i) ? value : 0, Zeros.Include))
            .Map(step => double.IsFinite(step) ? step : 0);
    }

    private Vector<double>? At(double[] point) =>
        residuals(point) is { } found && double.IsFinite(found.Sum(r => r * r)) ? Vector<double>.Build.Dense(found) : null;

    private Vector<double> Slope(double[] point, int axis, Vector<double> misfit)
    {
        var size = Nudge * Math.Max(point[axis], 0.01);
        foreach (var step in (double[])[size, -size])
        {
            if (point[axis] + step is >= 0 and <= 1 && At([.. point.Select((x, i) => i == axis ? x + step : x)]) is { } moved)
                return (moved - misfit) / step;
        }

        return misfit * 0;
    }
}
