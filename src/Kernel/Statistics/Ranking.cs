using System.Runtime.InteropServices;

namespace PoissonPlatform.Kernel.Statistics;

/// <summary>A finished sketch: the same finite values in the ascending cells of two grids, and counts of the rest.</summary>
internal sealed class Ranking(Cell[] relative, Cell[] even, long below, long above, long undefined, bool whole)
{
    private readonly long finite = relative.Sum(cell => cell.Count);

    public static ImmutableArray<double> Levels { get; } = [0.025, 0.05, 0.25, 0.5, 0.75, 0.95, 0.975];

    public double Min => At(1);

    public double Max => At(Count);

    private long Count => below + finite + above;

    // Ranks are found in decimal, so that a product which should be whole is not rounded up past it.
    public ImmutableArray<Quantile> Quantiles()
    {
        var quantiles = new Quantile[Levels.Length];
        for (var i = 0; i < quantiles.Length; i++)
            quantiles[i] = new(Levels[i], At((long)Math.Ceiling((decimal)Levels[i] * Count)));
        return ImmutableCollectionsMarshal.AsImmutableArray(quantiles);
    }

    public ImmutableArray<Bin> Histogram() => TidyBins.Fill(even, whole);

    private static (Cell Cell, long Rank) Find(Cell[] cells, long rank)
    {
        var i = 0;
        for (; rank > cells[i].Count; i++) rank -= cells[i].Count;
        return (cells[i], rank);
    }

    // The true value lies in a known cell of each grid, so the narrower one answers and the other bounds it.
    private double At(long rank)
    {
        if (undefined > 0 || Count == 0) return double.NaN;
        if (rank <= below) return double.NegativeInfinity;
        if (rank > below + finite) return double.PositiveInfinity;

        var (narrow, wide) = (Find(relative, rank - below), Find(even, rank - below));
        if (wide.Cell.Width < narrow.Cell.Width) (narrow, wide) = (wide, narrow);
        var value = Math.Clamp(narrow.Cell.At(narrow.Rank), wide.Cell.Low, wide.Cell.High);
        return whole ? Math.Round(value) : value;
    }
}
