using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PoissonPlatform.Kernel.Time;

namespace PoissonPlatform.Kernel.Blocks;

/// <summary>Some of a replication's streams, for every lane of a block.</summary>
internal sealed class LaneStreams(Columns columns, Streams streams, int[] which)
{
    private readonly Area a = columns.Add(which.Length);
    private readonly Area b = columns.Add(which.Length);
    private readonly Area memory = columns.Add(which.Length);

    public StreamState this[int column, int lane]
    {
        get => new(Word(a, column, lane), Word(b, column, lane)) { Memory = columns[memory[column], lane] };
        set => (Word(a, column, lane), Word(b, column, lane), columns[memory[column], lane]) = (value.A, value.B, value.Memory);
    }

    public StreamColumn First(int vectors) => new(
        streams.Generator,
        MemoryMarshal.Cast<double, ulong>(columns.Span(a, vectors)),
        MemoryMarshal.Cast<double, ulong>(columns.Span(b, vectors)),
        columns.Span(memory, vectors));

    public void Seed(int lane, long replication)
    {
        for (var column = 0; column < which.Length; column++) this[column, lane] = streams.First(which[column], replication);
    }

    private ref ulong Word(Area area, int column, int lane) => ref Unsafe.As<double, ulong>(ref columns[area[column], lane]);
}
