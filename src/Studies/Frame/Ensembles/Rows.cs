using PoissonPlatform.Kernel.Phrasing;

namespace PoissonPlatform.Studies;

/// <summary>The values of each replication in a range.</summary>
internal sealed class Rows : IReplicationSink
{
    /// <summary>The limit on replications times values that one ensemble of a study keeps.</summary>
    public const long MostValues = 100_000_000;

    private readonly double[] values;
    private readonly long first;
    private readonly int width;

    /// <summary>Makes room for a range.</summary>
    /// <exception cref="ModelException">It is past <see cref="MostValues"/>.</exception>
    public Rows(RunShape shape, long first, long count)
    {
        width = shape.Outputs.Length + shape.Grid.Length * shape.Recorded.Length;
        if ((double)count * Math.Max(width, 1) > MostValues)
        {
            throw new ModelException(
                $"This study keeps every replication, and {Say.Count(count, "replication")} of {Say.Count(width, "value")} are " +
                $"past the limit on kept values, {Say.Count(MostValues)}. Ask for fewer replications.");
        }

        (Shape, Count, this.first) = (shape, (int)count, first);
        values = new double[count * width];
    }

    /// <summary>What each replication yields.</summary>
    public RunShape Shape { get; }

    /// <summary>The number of replications.</summary>
    public int Count { get; }

    /// <summary>One output of every replication.</summary>
    public double[] this[string output] => Column(IndexOf(Shape.Outputs, output));

    /// <summary>The outputs of the range's nth replication.</summary>
    public ReadOnlySpan<double> Outputs(int row) => values.AsSpan(row * width, Shape.Outputs.Length);

    /// <summary>Its path: for each time of the grid, one value for each recorded name.</summary>
    public ReadOnlySpan<double> Path(int row) => values.AsSpan(row * width, width)[Shape.Outputs.Length..];

    /// <summary>One recorded name of every replication, at the nth time of the grid.</summary>
    public double[] At(string recorded, int time) =>
        Column(Shape.Outputs.Length + time * Shape.Recorded.Length + IndexOf(Shape.Recorded, recorded));

    /// <inheritdoc/>
    public void Add(long replication, ReadOnlySpan<double> outputs, ReadOnlySpan<double> path)
    {
        var row = values.AsSpan((int)(replication - first) * width, width);
        outputs.CopyTo(row);
        path.CopyTo(row[outputs.Length..]);
    }

    private static int IndexOf(ImmutableArray<string> names, string name) =>
        names.IndexOf(name) is >= 0 and var index ? index : throw new KeyNotFoundException($"'{name}' was not kept.");

    private double[] Column(int index)
    {
        var column = new double[Count];
        for (var row = 0; row < Count; row++) column[row] = values[row * width + index];
        return column;
    }
}
