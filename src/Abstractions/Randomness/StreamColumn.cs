using System.Runtime.CompilerServices;

namespace PoissonPlatform;

/// <summary>A column of independent streams, one for each lane, with the generator that advances them.</summary>
/// <param name="generator">The run's generator.</param>
/// <param name="a">Each stream's first word.</param>
/// <param name="b">Each stream's second word.</param>
/// <param name="memory">Each stream's <see cref="StreamState.Memory"/>.</param>
public readonly ref struct StreamColumn(IGenerator generator, Span<ulong> a, Span<ulong> b, Span<double> memory)
{
    /// <summary>The run's generator.</summary>
    public IGenerator Generator { get; } = generator;

    /// <summary>Each lane's <see cref="StreamState.A"/>, for a sampler that runs a known generator in its own loop.</summary>
    public Span<ulong> A { get; } = a;

    /// <summary>Each lane's <see cref="StreamState.B"/>.</summary>
    public Span<ulong> B { get; } = b;

    /// <summary>A number for each lane that the sampler may keep between draws. It is 0 when a replication starts.</summary>
    public Span<double> Memory { get; } = memory;

    /// <summary>The number of lanes.</summary>
    public int Length => A.Length;

    /// <summary>One lane's stream, as a copy to advance and put back.</summary>
    public StreamState this[int lane]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(A[lane], B[lane]) { Memory = Memory[lane] };
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set => (A[lane], B[lane], Memory[lane]) = (value.A, value.B, value.Memory);
    }

    /// <summary>Draws one uniform number for each lane.</summary>
    public void Uniforms(Span<double> uniforms) => Generator.Uniforms(A, B, uniforms[..Length]);

    /// <summary>Some of the lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StreamColumn Slice(int start, int length) =>
        new(Generator, A.Slice(start, length), B.Slice(start, length), Memory.Slice(start, length));
}
