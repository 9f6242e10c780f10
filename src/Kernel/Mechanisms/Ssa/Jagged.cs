namespace PoissonPlatform.Kernel.Mechanisms.Ssa;

/// <summary>Many short rows in one array. In a large network, an object for each row would be a cache miss for each.</summary>
internal sealed class Jagged<T>
{
    private readonly int[] starts;
    private readonly T[] items;

    public Jagged(int rows, Func<int, IEnumerable<T>> row)
    {
        starts = new int[rows + 1];
        var all = new List<T>();
        for (var i = 0; i < rows; i++)
        {
            all.AddRange(row(i));
            starts[i + 1] = all.Count;
        }

        items = [.. all];
    }

    public ReadOnlySpan<T> this[int row] => items.AsSpan(starts[row], starts[row + 1] - starts[row]);
}
