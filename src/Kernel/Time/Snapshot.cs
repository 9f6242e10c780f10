using System.Runtime.InteropServices;

namespace PoissonPlatform.Kernel.Time;

/// <summary>Saves or restores a replication. Each part lists its fields once, and that list serves both directions.</summary>
internal sealed class Snapshot(Stream stream, bool restoring)
{
    public bool IsRestoring => restoring;

    /// <summary>For parts that write their state themselves.</summary>
    public Stream Stream => stream;

    /// <summary>Saves the value and returns it, or returns the saved one.</summary>
    public T Keep<T>(T value) where T : unmanaged
    {
        Keep(new Span<T>(ref value));
        return value;
    }

    public void Keep<T>(T[] values) where T : unmanaged => Keep(values.AsSpan());

    public void Keep<T>(Span<T> values) where T : unmanaged
    {
        if (restoring) stream.ReadExactly(MemoryMarshal.AsBytes(values));
        else stream.Write(MemoryMarshal.AsBytes(values));
    }

    public void Keep<T>(List<T> values) where T : unmanaged
    {
        CollectionsMarshal.SetCount(values, Keep(values.Count));
        Keep(CollectionsMarshal.AsSpan(values));
    }
}
