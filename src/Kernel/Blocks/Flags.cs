using System.Numerics;
using System.Runtime.CompilerServices;

namespace PoissonPlatform.Kernel.Blocks;

/// <summary>Reads the flags of a routine, which have a byte for each vector and a bit for each lane.</summary>
internal static class Flags
{
    /// <summary>The first marked lane from this one on, or the greatest integer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int First(ReadOnlySpan<byte> marks, int width, int from)
    {
        var (vector, skipped) = Math.DivRem(from, width);
        if (vector >= marks.Length) return int.MaxValue;
        if (marks[vector] >> skipped is not 0 and var bits) return from + BitOperations.TrailingZeroCount(bits);
        var gap = marks[++vector..].IndexOfAnyExcept((byte)0);
        return gap < 0 ? int.MaxValue : (vector + gap) * width + BitOperations.TrailingZeroCount(marks[vector + gap]);
    }
}
