namespace PoissonPlatform.Kernel.Ensembles;

/// <summary>Holds a batch of replications, which finish in any order, until a sink can have them in order.</summary>
internal sealed class RowBuffer
{
    private const int MostValues = 2 << 20;
    private readonly int outputs;
    private readonly int width;
    private readonly double[] values;

    public RowBuffer(RunShape shape, long wanted, int threads)
    {
        outputs = shape.Outputs.Length;
        width = outputs + shape.Grid.Length * shape.Recorded.Length;
        Capacity = (int)Math.Min(wanted, Math.Max(MostValues / Math.Max(width, 1), threads));
        values = new double[Capacity * width];
    }

    public int Capacity { get; }

    public void Store(long replication, ReadOnlySpan<double> outputs, ReadOnlySpan<double> path)
    {
        outputs.CopyTo(Row(replication));
        path.CopyTo(Row(replication)[outputs.Length..]);
    }

    public void Deliver(long first, long count, IReplicationSink sink)
    {
        for (var replication = first; replication < first + count; replication++)
            sink.Add(replication, Row(replication)[..outputs], Row(replication)[outputs..]);
    }

    private Span<double> Row(long replication) => values.AsSpan((int)(replication % Capacity) * width, width);
}
