using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PoissonPlatform.Kernel.Lanes;

/// <summary>A set of lanes, as a routine writes it: a byte for each vector, and a bit of that for each lane.</summary>
/// <param name="flags">The bytes of all the block's masks.</param>
/// <param name="offset">Where its own begin.</param>
/// <param name="width">The lanes in a vector.</param>
/// <param name="vectors">The vectors in the block.</param>
internal sealed class LaneMask(byte[] flags, int offset, int width, int vectors)
{
    public const int MostVectors = 64;

    private readonly int shift = int.Log2(width);
    private readonly int words = (vectors + 7) / 8;
    private readonly ulong full = ((1UL << width) - 1) * 0x0101010101010101;

    public int Offset => offset;

    public bool IsEmpty
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            var any = 0UL;
            foreach (var word in Words) any |= word;
            return any == 0;
        }
    }

    private Span<ulong> Words
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => MemoryMarshal.CreateSpan(ref Unsafe.As<byte, ulong>(ref flags[offset]), words);
    }

    public bool Has(int lane) => (flags[offset + (lane >> shift)] >> (lane & (width - 1)) & 1) != 0;

    public void Add(int lane) => flags[offset + (lane >> shift)] |= (byte)(1 << (lane & (width - 1)));

    public void Remove(int lane) => flags[offset + (lane >> shift)] &= (byte)~(1 << (lane & (width - 1)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Clear()
    {
        foreach (ref var word in Words) word = 0;
    }

    /// <summary>Whether it and two others of the block are all empty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsEmptyWith(LaneMask second, LaneMask third)
    {
        Span<ulong> a = Words, b = second.Words, c = third.Words;
        var any = 0UL;
        for (var word = 0; word < a.Length; word++) any |= a[word] | b[word] | c[word];
        return any == 0;
    }

    /// <summary>Adds the lanes of another.</summary>
    public void Add(LaneMask other)
    {
        Span<ulong> mine = Words, theirs = other.Words;
        for (var word = 0; word < mine.Length; word++) mine[word] |= theirs[word];
    }

    /// <summary>Adds the lanes of another, and empties that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Absorb(LaneMask other)
    {
        Span<ulong> mine = Words, theirs = other.Words;
        for (var word = 0; word < mine.Length; word++) (mine[word], theirs[word]) = (mine[word] | theirs[word], 0);
    }

    /// <summary>Makes it the lanes below a number that it did not hold.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Invert(int lanes)
    {
        foreach (ref var word in Words) word ^= full;
        Trim(lanes);
    }

    /// <summary>Removes the lanes from this one on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Trim(int lanes)
    {
        var all = Words;
        var word = lanes >> shift >> 3;
        if (word >= all.Length) return;
        all[word] &= (1UL << (lanes >> shift & 7) * 8 + (lanes & (width - 1))) - 1;
        while (++word < all.Length) all[word] = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Count()
    {
        var count = 0;
        foreach (var word in Words) count += BitOperations.PopCount(word);
        return count;
    }

    /// <summary>Lists its lanes in rising order, and empties it.</summary>
    /// <param name="room">As long as the block.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> Take(int[] room)
    {
        var all = Words;
        var (count, by) = (0, shift);
        for (var word = 0; word < all.Length; all[word++] = 0)
        {
            for (var bits = all[word]; bits != 0; bits &= bits - 1)
            {
                var bit = BitOperations.TrailingZeroCount(bits);
                room[count++] = (word * 8 + (bit >> 3) << by) + (bit & 7);
            }
        }

        return room.AsSpan(0, count);
    }

    /// <summary>A bit for each vector that holds one of its lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Vectors()
    {
        const ulong Low = 0x7F7F7F7F7F7F7F7F;
        var all = Words;
        var found = 0UL;

        // The sum sets the top bit of each byte that is not 0, and the product gathers those eight bits.
        for (var word = 0; word < all.Length; word++)
            found |= (((all[word] & Low) + Low | all[word]) & ~Low) * 0x0002040810204081 >> 56 << 8 * word;
        return found;
    }
}
