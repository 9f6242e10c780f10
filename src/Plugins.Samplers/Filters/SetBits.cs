using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace PoissonPlatform.Plugins.Samplers.Filters;

/// <summary>Turns a row of bits into a list of places, with no branch: each turn writes a vector and keeps a part.</summary>
internal static unsafe class SetBits
{
    /// <summary>For each byte, the places of its set bits.</summary>
    private static readonly ushort[] Places = ListPlaces();

    /// <summary>Lists the set bits in rising order, and gives their number. The list needs room for every bit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static nint List(byte* bits, nint bytes, ushort* list)
    {
        if (Avx512Vbmi2.IsSupported && Vector512.IsHardwareAccelerated && bytes % sizeof(uint) == 0)
            return ByWords((uint*)bits, bytes / sizeof(uint), list);
        fixed (ushort* places = Places) return ByBytes(bits, bytes, list, places);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static nint ByBytes(byte* bits, nint bytes, ushort* list, ushort* places)
    {
        var next = list;
        var first = Vector128<ushort>.Zero;
        for (nint i = 0; i < bytes; i++, first += Vector128.Create((ushort)8))
        {
            nuint eight = bits[i];
            (Vector128.Load(places + 8 * eight) + first).Store(next);
            next += nuint.PopCount(eight);
        }

        return (nint)(next - list);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static nint ByWords(uint* bits, nint words, ushort* list)
    {
        var next = list;
        var places = Vector512<ushort>.Indices;
        var half = places >>> 4;
        var bit = Avx512BW.ShiftLeftLogicalVariable(Vector512<ushort>.One, places & Vector512.Create((ushort)15));
        for (nint i = 0; i < words; i++, places += Vector512.Create((ushort)32))
        {
            // C# cannot load a mask register from an integer, so each lane takes its half of the word and tests its own bit.
            var own = Avx512BW.PermuteVar32x16(Vector512.Create(bits[i]).AsUInt16(), half) & bit;
            Avx512Vbmi2.Compress(Vector512<ushort>.Zero, Vector512.Equals(own, bit), places).Store(next);
            next += uint.PopCount(bits[i]);
        }

        return (nint)(next - list);
    }

    private static ushort[] ListPlaces()
    {
        var places = new ushort[256 * 8];
        for (var bits = 0; bits < 256; bits++)
        {
            for (int rest = bits, at = 8 * bits; rest != 0; rest &= rest - 1)
                places[at++] = (ushort)BitOperations.TrailingZeroCount(rest);
        }

        return places;
    }
}
