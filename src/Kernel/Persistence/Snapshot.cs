using System.Runtime.InteropServices;

namespace PoissonPlatform.Kernel.Persistence;

/// <summary>Saves or restores a replication. Each part lists its fields once, and that list serves both directions.</summary>
internal sealed class Snapshot(Stream stream, bool restoring)
{
    public bool IsRestoring => restoring;

    /// <summary>For parts that write their state themselves.</summary>
    public Stream Stream => stream;

    /// <summary>Saves the value and returns it, or returns the saved one.</summary>
    public T SaveOrRestore<T>(T value) where T : unmanaged
    {
        SaveOrRestore(new Span<T>(ref value));
        return value;
    }

    public void SaveOrRestore<T>(T[] values) where T : unmanaged => SaveOrRestore(values.AsSpan());

    public void SaveOrRestore<T>(Span<T> values) where T : unmanaged
    {
        if (restoring) stream.ReadExactly(MemoryMarshal.AsBytes(values));
        else stream.Write(MemoryMarshal.AsBytes(values));
    }

    public void SaveOrRestore<T>(List<T> values) where T : unmanaged
    {
        CollectionsMarshal.SetCount(values, SaveOrRestore(values.Count));
        SaveOrRestore(CollectionsMarshal.AsSpan(values));
    }
}
