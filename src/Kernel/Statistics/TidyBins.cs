using System.Globalization;

namespace PoissonPlatform.Kernel.Statistics;

/// <summary>Histograms whose bins are 1, 2 or 5 times a power of ten wide, with edges at multiples of the width.</summary>
internal static class TidyBins
{
    private const int Most = 40;

    /// <summary>Bins over ascending cells. A cell that straddles an edge is shared in proportion.</summary>
    public static ImmutableArray<Bin> Fill(Cell[] cells, bool whole)
    {
        if (cells.Length == 0) return [];
        var edges = Edges(cells[0].Low, cells[^1].High, whole);
        var bins = ImmutableArray.CreateBuilder<Bin>(edges.Count - 1);
        var (next, passed, binned) = (0, 0L, 0L);
        for (var i = 1; i < edges.Count; i++)
        {
            while (next < cells.Length && cells[next].High < edges[i]) passed += cells[next++].Count;
            var below = passed + (next < cells.Length ? cells[next].Below(edges[i], whole) : 0);
            bins.Add(new Bin(edges[i - 1], edges[i], below - binned));
            binned = below;
        }

        return bins.MoveToImmutable();
    }

    private static List<double> Edges(double min, double max, bool whole)
    {
        // Edges must differ as doubles, and a constant gets one bin that is narrow beside its value.
        var size = Math.Max(Math.Abs(min), Math.Abs(max));
        var least = Math.Max(max / Most - min / Most, size * (min == max && !whole ? 1e-3 : 5e-16));
        least = Math.Max(least, whole ? 1 : 1e-300);
        for (var power = (int)Math.Floor(Math.Log10(least)) - 1; ; power++)
        {
            foreach (var digit in (ReadOnlySpan<int>)[1, 2, 5])
            {
                if (Scaled(digit, power) >= least && Cover(min, max, digit, power) is { Count: <= Most + 2 } edges) return edges;
            }
        }
    }

    private static List<double> Cover(double min, double max, int digit, int power)
    {
        var multiple = (long)Math.Floor(min / Scaled(digit, power)) + 1;
        while (Scaled(multiple * digit, power) > min) multiple--;
        List<double> edges = [Scaled(multiple * digit, power)];
        while (edges[^1] <= max) edges.Add(Scaled(++multiple * digit, power));
        return edges;
    }

    // The double nearest to digits * 10^power, so that an edge prints as 0.3 and not as 0.30000000000000004.
    private static double Scaled(long digits, int power)
    {
        if (Math.Abs(power) > 22 || Math.Abs(digits) > Limits.Count)
            return double.Parse(string.Create(CultureInfo.InvariantCulture, $"{digits}e{power}"), CultureInfo.InvariantCulture);
        var scale = 1.0;
        for (var i = 0; i < Math.Abs(power); i++) scale *= 10;
        return power < 0 ? digits / scale : digits * scale;
    }
}
