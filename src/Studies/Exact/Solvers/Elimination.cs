using System.Numerics;

namespace PoissonPlatform.Studies.Exact;

/// <summary>
/// Banded Gaussian elimination in the form of Grassmann, Taksar and Heyman (1985). Each pivot is a sum of rates, never a
/// difference, so every digit survives even where a state is left once in an age.
/// </summary>
internal sealed class Elimination : IBlockSolver
{
    private const double MostCells = 3e7, MostOperations = 1e10;

    private readonly int size;
    private readonly int band;
    private readonly double[] cells;
    private readonly double[] pivots;

    public Elimination(Block block, CancellationToken cancellation)
    {
        (size, band) = (block.States.Length, block.Bandwidth);
        (cells, pivots) = (new double[size * (2 * band + 1)], new double[size]);
        for (var i = 0; i < size; i++)
        {
            for (var e = block.First[i]; e < block.First[i + 1]; e++) cells[At(i, block.Targets[e])] += block.Rates[e];
        }

        double[] leaving = [.. block.Leaving];
        for (var k = 0; k < size; k++)
        {
            cancellation.ThrowIfCancellationRequested();
            var onward = Onward(k);
            pivots[k] = leaving[k];
            foreach (var rate in onward) pivots[k] += rate;

            // Whoever went to state k now goes straight to where that leads.
            for (var i = k + 1; i < size && i <= k + band; i++)
            {
                if (cells[At(i, k)] / pivots[k] is not (> 0 and var share)) continue;
                AddMultiple(cells.AsSpan(At(i, k + 1)), onward, share);
                leaving[i] += share * leaving[k];
            }
        }
    }

    public static bool Suits(Block block) =>
        block.States.Length * (2.0 * block.Bandwidth + 1) <= MostCells
        && (double)block.States.Length * block.Bandwidth * block.Bandwidth <= MostOperations;

    public double Solve(double[] inflow)
    {
        for (var k = 0; k < size; k++) AddMultiple(inflow.AsSpan(k + 1), Onward(k), inflow[k] / pivots[k]);
        for (var i = size - 1; i >= 0; i--)
        {
            var from = Math.Max(i - band, 0);
            AddMultiple(inflow.AsSpan(from), cells.AsSpan(At(i, from), i - from), inflow[i] /= pivots[i]);
        }

        return 0;
    }

    private static void AddMultiple(Span<double> sum, ReadOnlySpan<double> row, double factor)
    {
        var j = 0;
        for (; j + Vector<double>.Count <= row.Length; j += Vector<double>.Count)
            (new Vector<double>(sum[j..]) + factor * new Vector<double>(row[j..])).CopyTo(sum[j..]);
        for (; j < row.Length; j++) sum[j] += factor * row[j];
    }

    private int At(int row, int column) => row * (2 * band + 1) + column - row + band;

    private ReadOnlySpan<double> Onward(int k) => cells.AsSpan(At(k, k) + 1, Math.Min(band, size - 1 - k)).TrimEnd(0.0);
}
