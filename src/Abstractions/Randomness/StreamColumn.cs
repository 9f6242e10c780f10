namespace PoissonPlatform;

/// <summary>A column of independent streams, one for each lane, with the generator that advances them.</summary>
/// <param name="generator">The run's generator.</param>
/// <param name="a">Each stream's first word.</param>
/// <param name="b">Each stream's second word.</param>
/// <param name="memory">Each stream's <see cref="StreamState.Memory"/>.</param>
public readonly ref struct StreamColumn(IGenerator generator, Span<ulong> a, Span<ulong> b, Span<double> memory)
{
    private readonly Span<ulong> a = a;
    private readonly Span<ulong> b = b;

    /// <summary>The run's generator.</summary>
    public IGenerator Generator { get; } = generator;

    /// <summary>A number for each lane that the sampler may keep between draws. It is 0 when a replication starts.</summary>
    public Span<double> Memory { get; } = memory;

    /// <summary>The number of lanes.</summary>
    public int Length => a.Length;

    /// <summary>One lane's stream, as a copy to advance and put back.</summary>
    public StreamState this[int lane]
    {
        get => new(a[lane], b[lane]) { Memory = Memory[lane] };
        set => (a[lane], b[lane], Memory[lane]) = (value.A, value.B, value.Memory);
    }

    /// <summary>Draws one uniform number for each lane.</summary>
    public void Uniforms(Span<double> uniforms) => Generator.Uniforms(a, b, uniforms[..Length]);

    /// <summary>Some of the lanes.</summary>
    public StreamColumn Slice(int start, int length) =>
        new(Generator, a.Slice(start, length), b.Slice(start, length), Memory.Slice(start, length));
}
