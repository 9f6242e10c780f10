namespace PoissonPlatform.Plugins.Exporters.Tables;

/// <summary>Streams a row of outputs for each replication, or a row of recorded values for each replication and time.</summary>
internal sealed class ReplicationRows(ExportRequest request, OpenTable open) : IExport
{
    private readonly ITableWriter table = open(request.Content == ExportContent.Paths
        ? Columns(request.Shape.Recorded, new("replication", ColumnKind.Whole), new("time"))
        : Columns(request.Shape.Outputs, new Column("replication", ColumnKind.Whole)));

    public void Add(long replication, ReadOnlySpan<double> outputs, ReadOnlySpan<double> path)
    {
        if (request.Content == ExportContent.Replications)
        {
            table.Whole(replication);
            EndRow(outputs);
            return;
        }

        var (grid, width) = (request.Shape.Grid, request.Shape.Recorded.Length);
        for (var i = 0; i < grid.Length; i++)
        {
            table.Whole(replication);
            table.Real(grid[i]);
            EndRow(path.Slice(i * width, width));
        }
    }

    public void Finish(RunResult result) => table.Finish(result);

    public void Dispose() => table.Dispose();

    // The model's names come first in the choice of headings: if it has a 'time' of its own, ours is 'time_'.
    private static ImmutableArray<Column> Columns(ImmutableArray<string> names, params Column[] keys)
    {
        var taken = new HashSet<string>();
        string Free(string name)
        {
            while (!taken.Add(name)) name += "_";
            return name;
        }

        var values = names.Select(name => new Column(Free(name))).ToList();
        return [.. keys.Select(key => key with { Name = Free(key.Name) }), .. values];
    }

    private void EndRow(ReadOnlySpan<double> values)
    {
        foreach (var value in values) table.Real(value);
        table.EndRow();
    }
}
