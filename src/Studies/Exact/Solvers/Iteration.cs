using PoissonPlatform.Kernel.Phrasing;

namespace PoissonPlatform.Studies.Exact;

/// <summary>
/// Van der Vorst's BiCGSTAB with a symmetric Gauss-Seidel sweep as its preconditioner, for a block that is too wide to
/// eliminate. Its answer is judged by the true residual, which bounds the error in the probability of each way out.
/// </summary>
internal sealed class Iteration(Block block, CancellationToken cancellation) : IBlockSolver
{
    private const double Aim = 1e-12, Acceptable = 1e-8;
    private const int Restarts = 12, StepsBetweenRestarts = 250;

    private readonly int size = block.States.Length;

    private readonly double[] exits =
        [.. block.Leaving.Select((leaving, i) => leaving + block.Rates[block.First[i]..block.First[i + 1]].Sum())];

    public double Solve(double[] inflow)
    {
        var (time, residual, total) = (new double[size], (double[])inflow.Clone(), Norm(inflow));
        var (left, stalls) = (total, 0);
        for (var round = 0; round < Restarts && left > Aim * total && stalls < 2; round++)
        {
            Improve(time, residual, Aim * total / 10);
            Outflow(time, residual);
            for (var i = 0; i < size; i++) residual[i] = inflow[i] - residual[i];
            if (!(Norm(residual) < left / 2)) stalls++;
            left = Norm(residual);
        }

        if (!(left <= Acceptable * total))
        {
            throw MarkovForm.Refusal(
                $"its equations among {Say.Count(size, "state")} are too wide to eliminate, and iteration did not converge");
        }

        for (var i = 0; i < size; i++) inflow[i] = Math.Max(time[i], 0);
        return left;
    }

    private static double Norm(double[] vector) => vector.Sum(Math.Abs);

    private static double Dot(double[] a, double[] b)
    {
        double sum = 0;
        for (var i = 0; i < a.Length; i++) sum += a[i] * b[i];
        return sum;
    }

    private void Improve(double[] time, double[] residual, double enough)
    {
        // The inflow has few entries, and would make a poor shadow vector.
        var shadow = Enumerable.Range(1, size).Select(i => i * 0.6180339887498949 % 1).ToArray();
        var (direction, image, swept, second) = (new double[size], new double[size], new double[size], new double[size]);
        void Move(double length, double[] change)
        {
            for (var i = 0; i < size; i++)
                (time[i], residual[i]) = (time[i] + length * swept[i], residual[i] - length * change[i]);
        }

        double rho = 1, alpha = 1, omega = 1;
        for (var step = 0; step < StepsBetweenRestarts && Norm(residual) > enough; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            var beta = alpha / (omega * rho) * (rho = Dot(shadow, residual));
            for (var i = 0; i < size; i++) direction[i] = residual[i] + beta * (direction[i] - omega * image[i]);
            Sweep(direction, swept, image);
            if (!double.IsFinite(alpha = rho / Dot(shadow, image))) return;
            Move(alpha, image);
            Sweep(residual, swept, second);
            if (!double.IsFinite(omega = Dot(second, residual) / Dot(second, second))) return;
            Move(omega, second);
        }
    }

    /// <summary>Rough times for an inflow, by one sweep each way, and the inflow that those times would really need.</summary>
    private void Sweep(double[] inflow, double[] time, double[] needed)
    {
        var (first, targets, rates) = (block.First, block.Targets, block.Rates);
        inflow.CopyTo(time, 0);
        for (var i = 0; i < size; i++)
        {
            time[i] /= exits[i];
            for (var e = first[i]; e < first[i + 1]; e++)
            {
                if (targets[e] > i) time[targets[e]] += time[i] * rates[e];
            }
        }

        for (var i = size - 1; i >= 0; i--)
        {
            for (var e = first[i]; e < first[i + 1]; e++)
            {
                if (targets[e] < i) time[targets[e]] += time[i] * rates[e] / exits[targets[e]];
            }
        }

        Outflow(time, needed);
    }

    private void Outflow(double[] time, double[] net)
    {
        var (first, targets, rates) = (block.First, block.Targets, block.Rates);
        for (var i = 0; i < size; i++) net[i] = time[i] * exits[i];
        for (var i = 0; i < size; i++)
        {
            for (var e = first[i]; e < first[i + 1]; e++) net[targets[e]] -= time[i] * rates[e];
        }
    }
}
