using System.Numerics;

namespace PoissonPlatform.Studies.Comparison;

/// <summary>
/// Two samples in pairs, sorted into cells by their pooled values. It gives the p-p plot, and a Kolmogorov-Smirnov test whose
/// null distribution comes from swapping within pairs, so that it holds for tied counts and for common random numbers.
/// </summary>
internal sealed class PairedCounts
{
    private const int MostCells = 128, MostSwaps = 4999, EnoughAsLarge = 50;

    private readonly int cells;
    private readonly int pairs;
    private readonly (int Low, int High, int Pairs)[] apart;

    public PairedCounts(double[] a, double[] b)
    {
        double[] pooled = [.. a, .. b];
        Array.Sort(pooled);
        var tops = pooled.Distinct().Take(MostCells + 1).ToArray() is { Length: <= MostCells } few ? few
            : [.. Enumerable.Range(1, MostCells).Select(k => pooled[(int)((long)k * pooled.Length / MostCells) - 1]).Distinct()];
        int Cell(double value) => Array.BinarySearch(tops, value) is var at && at < 0 ? ~at : at;

        (cells, pairs) = (tops.Length, a.Length);
        var joint = a.Zip(b, (x, y) => (A: Cell(x), B: Cell(y))).CountBy(pair => pair).ToList();
        Cdfs = [.. Cumulated(joint.Select(cell => (cell.Key.A, cell.Value)))
            .Zip(Cumulated(joint.Select(cell => (cell.Key.B, cell.Value))))];
        apart = [.. joint.Where(cell => cell.Key.A != cell.Key.B)
            .GroupBy(cell => (Math.Min(cell.Key.A, cell.Key.B), Math.Max(cell.Key.A, cell.Key.B)), cell => cell.Value)
            .Select(group => (group.Key.Item1, group.Key.Item2, group.Sum())).Order()];
    }

    /// <summary>The share of each sample at or below the top of each cell.</summary>
    public ImmutableArray<(double A, double B)> Cdfs { get; }

    public double Distance => Cdfs.Max(point => Math.Abs(point.A - point.B));

    /// <summary>Besag and Clifford's sequential p-value, or Hoeffding's bound on it where that is already tiny.</summary>
    public double PValue(int seed, CancellationToken cancellation)
    {
        var observed = Math.Round(Distance * pairs);
        if (observed == 0) return 1;
        var bound = Sums(count => count)
            .Sum(straddling => straddling == 0 ? 0 : 2 * Math.Exp(-observed * observed / (2.0 * straddling)));
        if (bound < 1.0 / (MostSwaps + 1)) return bound;

        var (chance, asLarge) = (new Random(seed), 0);
        for (var swaps = 1; swaps <= MostSwaps; swaps++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (Sums(count => 2 * Heads(chance, count) - count).Max(Math.Abs) >= observed && ++asLarge == EnoughAsLarge)
                return (double)asLarge / swaps;
        }

        return (asLarge + 1.0) / (MostSwaps + 1);
    }

    private static long Heads(Random chance, int coins)
    {
        const int AtOnce = 24;
        long heads = 0;
        for (; coins > 0; coins -= AtOnce) heads += BitOperations.PopCount((uint)chance.Next(1 << Math.Min(coins, AtOnce)));
        return heads;
    }

    /// <summary>At the top of each cell, the sum of a weight over the groups of pairs that lie on both sides of it.</summary>
    private long[] Sums(Func<int, long> weigh)
    {
        var sums = new long[cells];
        foreach (var (low, high, count) in apart)
        {
            var weight = weigh(count);
            (sums[low], sums[high]) = (sums[low] + weight, sums[high] - weight);
        }

        for (var cell = 1; cell < cells; cell++) sums[cell] += sums[cell - 1];
        return sums;
    }

    private IEnumerable<double> Cumulated(IEnumerable<(int Cell, int Count)> counts)
    {
        var below = new long[cells];
        foreach (var (cell, count) in counts) below[cell] += count;
        for (var cell = 1; cell < cells; cell++) below[cell] += below[cell - 1];
        return below.Select(count => (double)count / pairs);
    }
}
