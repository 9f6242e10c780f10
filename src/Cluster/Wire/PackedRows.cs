using System.Runtime.InteropServices;

namespace PoissonPlatform.Cluster.Wire;

/// <summary>The replications of a range as they travel: each one's outputs, then its path.</summary>
internal sealed class PackedRows(RunShape shape, long first, byte[] bytes) : IReplicationSink
{
    public PackedRows(RunShape shape, long first, long count) : this(shape, first, new byte[count * BytesOfOne(shape)])
    {
    }

    public byte[] Bytes => bytes;

    public static long BytesOfOne(RunShape shape) =>
        sizeof(double) * (shape.Outputs.Length + (long)shape.Grid.Length * shape.Recorded.Length);

    public void Add(long replication, ReadOnlySpan<double> outputs, ReadOnlySpan<double> path)
    {
        outputs.CopyTo(Row(replication));
        path.CopyTo(Row(replication)[outputs.Length..]);
    }

    public void Deliver(long count, IReplicationSink sink)
    {
        for (var replication = first; replication < first + count; replication++)
            sink.Add(replication, Row(replication)[..shape.Outputs.Length], Row(replication)[shape.Outputs.Length..]);
    }

    private Span<double> Row(long replication)
    {
        var width = (int)BytesOfOne(shape);
        return MemoryMarshal.Cast<byte, double>(bytes.AsSpan((int)(replication - first) * width, width));
    }
}
