using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PoissonPlatform.Kernel.Expressions;

/// <summary>Numbers that start on a cache line and never move, so that no vector straddles two lines.</summary>
internal readonly struct AlignedDoubles
{
    public const int Line = 8;
    private readonly double[] memory;
    private readonly int start;

    public unsafe AlignedDoubles(int length)
    {
        memory = GC.AllocateArray<double>(length + Line, pinned: true);
        start = (int)(-(long)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(memory)) / sizeof(double) & (Line - 1));
    }

    public Span<double> All => memory.AsSpan(start);

    public ref double this[int index] => ref memory[start + index];

    public Span<double> Span(int first, int length) => memory.AsSpan(start + first, length);
}
