using System.Runtime.CompilerServices;

namespace PoissonPlatform.Kernel.Expressions;

/// <summary>Reads a table: linear or in steps between its points, and flat beyond its ends.</summary>
internal sealed class TableLookup
{
    private static readonly ConditionalWeakTable<Table, TableLookup> Known = [];
    private VectorTable? vectors;
    private TableRange? range;

    private TableLookup(Table table) => Table = table;

    public Table Table { get; }

    /// <summary>Its vector body, which a table of two dimensions lacks.</summary>
    public VectorTable? Vectors => Table.Y.IsEmpty ? LazyInitializer.EnsureInitialized(ref vectors, () => new(Table)) : null;

    public TableRange Range => range ??= new(this);

    /// <summary>For each axis, a table of the number of its points that lie at or before the argument.</summary>
    public TableLookup[] Intervals => field ??= [.. new[] { Table.X, Table.Y }.Where(axis => !axis.IsEmpty).Select(axis =>
        new TableLookup(new Table(Table.Name, [Math.BitDecrement(axis[0]), .. axis],
            [.. Enumerable.Range(0, axis.Length + 1).Select(i => (double)i)])
        { Steps = true }))];

    public static TableLookup Of(Table table) => Known.GetValue(table, key => new(key));

    public static double At(Table table, ReadOnlySpan<double> point)
    {
        var (row, down) = Locate(table.X.AsSpan(), point[0], table.Steps);
        if (table.Y.IsEmpty) return Between(table.Values.AsSpan(), row, down);

        var (column, across) = Locate(table.Y.AsSpan(), point[1], table.Steps);
        var upper = Between(table.Values.AsSpan()[(row * table.Y.Length)..], column, across);
        if (!(down > 0)) return upper + down;
        return upper + down * (Between(table.Values.AsSpan()[((row + 1) * table.Y.Length)..], column, across) - upper);
    }

    /// <summary>The last point at or before x, and the share of the way to the next.</summary>
    public static (int Index, double Share) Locate(ReadOnlySpan<double> points, double x, bool steps)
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

    /// <summary>Records a look-up.</summary>
    public Wire Record(params IReadOnlyList<Wire> point) => point[0].Tape.Apply(Read, point);

    private double Read(ReadOnlySpan<double> point) => At(Table, point);

    // A share that is not positive is 0, or NaN for a coordinate that is NaN.
    private static double Between(ReadOnlySpan<double> values, int at, double share) =>
        share > 0 ? values[at] + share * (values[at + 1] - values[at]) : values[at] + share;
}
