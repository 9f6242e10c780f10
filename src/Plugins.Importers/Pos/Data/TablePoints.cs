namespace PoissonPlatform.Plugins.Importers.Pos;

/// <summary>One point of a table. In one dimension it has no <paramref name="Y"/>.</summary>
internal readonly record struct TablePoint(double X, double? Y, double Value, Place Place);

/// <summary>Makes a table from points in any order.</summary>
internal static class TablePoints
{
    public static List<TablePoint> Written(Syntax points, Func<Syntax, double> constant)
    {
        var rows = points is ListSyntax { Parts: [ListSyntax, ..] } ? points.Parts : [points];
        return [.. rows.Select(row => row switch
        {
            ListSyntax when row.Parts.Length != rows[0].Parts.Length =>
                throw new ModelException(
                    $"This point has {row.Parts.Length} numbers, but the first has {rows[0].Parts.Length}.", row.Place),
            ListSyntax { Parts: [var x, var value] } => new TablePoint(constant(x), null, constant(value), row.Place),
            ListSyntax { Parts: [var x, var y, var value] } =>
                new TablePoint(constant(x), constant(y), constant(value), row.Place),
            _ => throw new ModelException("A table's point is (x, value) or (x, y, value).", row.Place),
        })];
    }

    public static Table Build(string name, List<TablePoint> points)
    {
        var values = new Dictionary<(double X, double? Y), double>();
        foreach (var point in points)
        {
            if (!values.TryAdd((point.X, point.Y), point.Value))
                throw new ModelException($"The table '{name}' has two values at {Spell(point.X, point.Y)}.", point.Place);
        }

        ImmutableArray<double> xs = [.. points.Select(point => point.X).Distinct().Order()];
        ImmutableArray<double?> ys = [.. points.Select(point => point.Y).Distinct().Order()];
        var grid = xs.SelectMany(x => ys.Select(y => values.TryGetValue((x, y), out var value) ? value : throw new ModelException(
            $"The table '{name}' has no value at {Spell(x, y)}. In two dimensions it needs one for each x and y.",
            points[0].Place)));
        return new Table(name, xs, [.. grid]) { Y = [.. ys.OfType<double>()] };
    }

    private static string Spell(double x, double? y) =>
        y is null ? ExprText.Write(x) : $"({ExprText.Write(x)}, {ExprText.Write(y.Value)})";
}
