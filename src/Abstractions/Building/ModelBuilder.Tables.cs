namespace PoissonPlatform;

/// <summary>A table in a formula, called with one coordinate for each of its dimensions.</summary>
public delegate Expr TableCall(params ImmutableArray<Expr> at);

public sealed partial class ModelBuilder
{
    /// <summary>A look-up: linear between its points, or in steps, and flat beyond its ends.</summary>
    public TableCall Table(string name, ImmutableArray<(double X, double Value)> points, bool steps = false) =>
        Callable(new Table(name, [.. points.Select(p => p.X)], [.. points.Select(p => p.Value)]) { Steps = steps });

    /// <summary>A look-up in two dimensions, with a row for each x and in it a value for each y.</summary>
    public TableCall Table(
        string name, ImmutableArray<double> x, ImmutableArray<double> y, ImmutableArray<ImmutableArray<double>> rows,
        bool steps = false) =>
        rows.Length == x.Length && rows.All(row => row.Length == y.Length)
            ? Callable(new Table(name, x, [.. rows.SelectMany(row => row)]) { Y = y, Steps = steps })
            : throw new ModelException($"The table '{name}' needs {x.Length} rows of {y.Length} values.");

    private TableCall Callable(Table table)
    {
        var name = Declare(table).Name;
        return at => new Lookup(name, at);
    }
}
