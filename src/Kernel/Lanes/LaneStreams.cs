using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Lanes;

/// <summary>Some of a replication's streams, for every lane of a block.</summary>
internal sealed class LaneStreams
{
    private readonly Columns columns;
    private readonly Streams streams;
    private readonly ulong[] sources;
    private readonly Area a, b, memory;

    /// <param name="lanes">The block, which seeds them as each replication starts.</param>
    /// <param name="keys">The name of each source of randomness.</param>
    public LaneStreams(LaneContext lanes, params IEnumerable<string> keys)
    {
        (columns, streams, sources) = (lanes.Columns, lanes.Template.Streams, [.. keys.Select(Streams.Hash)]);
        (a, b, memory) = (columns.Add(sources.Length), columns.Add(sources.Length), columns.Add(sources.Length));
        lanes.Streams.Add(this);
    }

    public StreamState this[int column, int lane]
    {
        get => new(Word(a, column, lane), Word(b, column, lane)) { Memory = columns[memory[column], lane] };
        set => (Word(a, column, lane), Word(b, column, lane), columns[memory[column], lane]) = (value.A, value.B, value.Memory);
    }

    /// <summary>The streams of the first few vectors, laid out as an area is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StreamColumn First(int vectors) => new(
        streams.Generator,
        MemoryMarshal.Cast<double, ulong>(columns.Span(a, vectors)),
        MemoryMarshal.Cast<double, ulong>(columns.Span(b, vectors)),
        columns.Span(memory, vectors));

    public RandomStream Open(ref StreamState state) => new(streams.Generator, streams.Sampler, ref state);

    public void Seed(int lane, long replication)
    {
        for (var column = 0; column < sources.Length; column++) this[column, lane] = streams.First(sources[column], replication);
    }

    private ref ulong Word(Area area, int column, int lane) => ref Unsafe.As<double, ulong>(ref columns[area[column], lane]);
}
