namespace PoissonPlatform.Kernel.Expressions;

/// <summary>A table's least and greatest values over a range. They lie at its ends, or at a turning point inside.</summary>
internal sealed class TableRange
{
    private const int MostSelectedTurns = 24;
    private readonly TableLookup lookup;
    private readonly Table table;
    private readonly int[] peaks, troughs;

    /// <summary>Segment trees over the values: entry i covers entries 2i and 2i + 1, and the values follow.</summary>
    private readonly double[] least, greatest;

    public TableRange(TableLookup lookup)
    {
        (this.lookup, table) = (lookup, lookup.Table);
        var (v, count) = (table.Values, table.Values.Length);
        int[] Turns(double sign) => [.. Enumerable.Range(1, Math.Max(count - 2, 0))
            .Where(i => sign * v[i] > sign * v[i - 1] && sign * v[i] >= sign * v[i + 1]).Take(MostSelectedTurns + 1)];
        (peaks, troughs, least, greatest) = (Turns(1), Turns(-1), [.. v, .. v], [.. v, .. v]);
        for (var i = count - 1; i > 0; i--)
            (least[i], greatest[i]) = (Math.Min(least[2 * i], least[2 * i + 1]), Math.Max(greatest[2 * i], greatest[2 * i + 1]));
    }

    public (double Least, double Most) Limits => (least[1], greatest[1]);

    public Enclosure Over(IReadOnlyList<Enclosure> point)
    {
        var (low, high, tape) = (point[0].Low, point[0].High, point[0].Low.Tape);
        if (point.Count > 1 || peaks.Length + troughs.Length > MostSelectedTurns)
        {
            Wire[] box = [.. point.SelectMany(range => (Wire[])[range.Low, range.High])];
            return new(tape.Apply(Least, box), tape.Apply(Greatest, box));
        }

        var ends = Enclosure.Between(lookup.Record(low), lookup.Record(high));
        Wire Including(Wire bound, int[] turns, Op op) => turns.Aggregate(bound, (before, i) =>
            (low <= table.X[i] & high >= table.X[i]).Select(tape.Apply(op, before, tape.Constant(table.Values[i])), before));
        return new(Including(ends.Low, troughs, Op.Min), Including(ends.High, peaks, Op.Max));
    }

    private static (int First, int Last) Inside(ImmutableArray<double> points, double low, double high) =>
        (TableLookup.Locate(points.AsSpan(), low, true).Index + (low < points[0] ? 0 : 1),
            TableLookup.Locate(points.AsSpan(), high, true).Index);

    private double Least(ReadOnlySpan<double> box) => Extreme(box, least, Math.Min);

    private double Greatest(ReadOnlySpan<double> box) => Extreme(box, greatest, Math.Max);

    private double Extreme(ReadOnlySpan<double> box, double[] tree, Func<double, double, double> pick)
    {
        var (first, last) = Inside(table.X, box[0], box[1]);
        if (box.Length > 2)
        {
            var (left, right) = Inside(table.Y, box[2], box[3]);
            var corner = TableLookup.At(table, [box[0], box[2]]);
            for (var i = first - 1; i <= last + 1; i++)
            {
                var x = i < first ? box[0] : i > last ? box[1] : table.X[i];
                for (var j = left - 1; j <= right + 1; j++)
                    corner = pick(corner, TableLookup.At(table, [x, j < left ? box[2] : j > right ? box[3] : table.Y[j]]));
            }

            return corner;
        }

        var result = pick(TableLookup.At(table, box[..1]), TableLookup.At(table, box[1..]));
        for (int from = first + table.X.Length, to = last + 1 + table.X.Length; from < to; from /= 2, to /= 2)
        {
            if (from % 2 == 1) result = pick(result, tree[from++]);
            if (to % 2 == 1) result = pick(result, tree[--to]);
        }

        return result;
    }
}
