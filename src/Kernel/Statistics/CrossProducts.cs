using System.Runtime.CompilerServices;

namespace PoissonPlatform.Kernel.Statistics;

/// <summary>The sum of products of each pair among the first <paramref name="width"/> values of a row.</summary>
internal sealed class CrossProducts(int width)
{
    private readonly long[] wholes = new long[width];

    public int Width => width;

    public Sums Sums { get; } = new(Pair(width, 0));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<double> row)
    {
        var sums = Sums.Whole;
        var firstReal = width;
        for (var i = 0; i < width; i++)
        {
            // A real value stands as 0 among the whole ones, so the inner loop needs no test.
            if (!Sums.IsSmallWhole(row[i], out var x)) (x, firstReal) = (0, Math.Min(firstReal, i));
            wholes[i] = x;
            if (x == 0) continue;
            var pairs = sums.AsSpan(Pair(i, 0), i);
            for (var j = 0; j < pairs.Length; j++) pairs[j] += x * wholes[j];
        }

        if (firstReal < width) AddReals(row, firstReal);
    }

    /// <summary>Pearson's coefficient, or NaN if either value is constant or was ever not finite.</summary>
    public double Correlation(int i, int j, Moments moments, long count)
    {
        if (!moments.IsFinite(i) || !moments.IsFinite(j)) return double.NaN;
        var scatters = moments.Scatter(i, count) * moments.Scatter(j, count);
        if (scatters.Digits.IsZero) return double.NaN;
        if (i == j) return 1;
        var joint = count * Sums[Pair(Math.Max(i, j), Math.Min(i, j))] - moments.Sum(i) * moments.Sum(j);
        return joint.Digits.Sign * Math.Min(1, Dyadic.RootOfRatio(joint * joint, scatters));
    }

    private static int Pair(int i, int j) => i * (i - 1) / 2 + j;

    private void AddReals(ReadOnlySpan<double> row, int first)
    {
        var sums = Sums.Real;
        for (var i = first; i < width; i++)
        {
            if (!double.IsFinite(row[i])) continue;
            for (var j = 0; j < i; j++)
            {
                if ((wholes[i] != row[i] || wholes[j] != row[j]) && double.IsFinite(row[j])) sums[Pair(i, j)].Add(row[i], row[j]);
            }
        }
    }
}
