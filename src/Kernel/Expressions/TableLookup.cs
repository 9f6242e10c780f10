namespace PoissonPlatform.Kernel.Expressions;

/// <summary>Reads a table: linear or in steps between its points, and flat beyond its ends.</summary>
internal static class TableLookup
{
    public static double At(Table table, ReadOnlySpan<double> point)
    {
        var (row, down) = Locate(table.X.AsSpan(), point[0], table.Steps);
        if (table.Y.IsEmpty) return Between(table.Values.AsSpan(), row, down);

        var (column, across) = Locate(table.Y.AsSpan(), point[1], table.Steps);
        var upper = Between(table.Values.AsSpan()[(row * table.Y.Length)..], column, across);
        if (!(down > 0)) return upper + down;
        return upper + down * (Between(table.Values.AsSpan()[((row + 1) * table.Y.Length)..], column, across) - upper);
    }

    // A share that is not positive is 0, or NaN for a coordinate that is NaN.
    private static double Between(ReadOnlySpan<double> values, int at, double share) =>
        share > 0 ? values[at] + share * (values[at + 1] - values[at]) : values[at] + share;

    /// <summary>The last point at or before x, and the share of the way to the next.</summary>
    private static (int Index, double Share) Locate(ReadOnlySpan<double> points, double x, bool steps)
    {
        if (double.IsNaN(x)) return (0, x);
        var (low, high) = (0, points.Length);
        while (high - low > 1)
        {
            var middle = (low + high) / 2;
            if (points[middle] <= x) low = middle;
            else high = middle;
        }

        return steps || high == points.Length || x <= points[low]
            ? (low, 0)
            : (low, (x - points[low]) / (points[high] - points[low]));
    }
}
