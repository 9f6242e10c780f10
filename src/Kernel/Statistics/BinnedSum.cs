using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PoissonPlatform.Kernel.Statistics;

/// <summary>
/// A sum of products of doubles that is the same in any order: the binned sum of Demmel and Nguyen, in integers.
/// Each term is cut at fixed multiples of 64 bits and no carry passes between bins, so the three highest bins, which are all
/// we keep, never depend on those dropped. They reach at least 128 bits below the top of the largest term.
/// </summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal struct BinnedSum
{
    // The last bit of a double with biased exponent e is worth 2^(e - 1075), and a product of two has 106 bits.
    private const int Bias = 2 * 1075;
    private const int ProductBits = 106;
    private const int HighestBin = (2 * 2046 + ProductBits - 1) / 64;

    private Int128 high, middle, low;
    private int top;

    public readonly Dyadic Value =>
        top == 0 ? default : new(((BigInteger)high << 128) + ((BigInteger)middle << 64) + low, (top - 2) * 64 - Bias);

    /// <summary>Adds the unrounded product of two finite numbers.</summary>
    public void Add(double x, double y)
    {
        if (x == 0 || y == 0) return;
        var (xDigits, xExponent) = Split(x);
        var (yDigits, yExponent) = Split(y);
        var product = Math.BigMul(xDigits, yDigits);
        var (upper, lower) = ((ulong)(product >> 64), (ulong)product);

        var topBit = xExponent + yExponent + ProductBits - 1;
        var (left, right) = (topBit & 63, 63 - (topBit & 63));
        var sign = (BitConverter.DoubleToInt64Bits(x) ^ BitConverter.DoubleToInt64Bits(y)) >> 63;
        Deposit(
            topBit >> 6,
            Signed(upper >> right, sign),
            Signed((upper << 1 << left) | (lower >> right), sign),
            Signed(lower << 1 << left, sign));
    }

    public void Merge(in BinnedSum other) => Deposit(other.top, other.high, other.middle, other.low);

    public readonly void Write(BinaryWriter writer)
    {
        writer.Write((byte)top);
        if (top == 0) return;
        writer.WriteWide(high);
        writer.WriteWide(middle);
        writer.WriteWide(low);
    }

    public static BinnedSum Read(BinaryReader reader) => reader.ReadByte() switch
    {
        0 => default,
        > HighestBin => throw Stored.Damaged("a sum is out of range"),
        var top => new() { top = top, high = reader.ReadWide(), middle = reader.ReadWide(), low = reader.ReadWide() },
    };

    // The 53 digits, moved to the top of the word.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (ulong Digits, int Exponent) Split(double x)
    {
        var bits = BitConverter.DoubleToUInt64Bits(x);
        var exponent = (int)(bits >> 52) & 0x7FF;
        return exponent == 0 ? (bits << 11, 1) : ((bits << 11) | (1UL << 63), exponent);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Int128 Signed(ulong size, long sign) => new Int128((ulong)sign, size ^ (ulong)sign) - sign;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Deposit(int bin, Int128 first, Int128 second, Int128 third)
    {
        if (bin > top) Raise(bin);
        if (bin == top) (high, middle, low) = (high + first, middle + second, low + third);
        else if (bin == top - 1) (middle, low) = (middle + first, low + second);
        else if (bin == top - 2) low += first;
    }

    private void Raise(int bin)
    {
        for (var i = Math.Min(bin - top, 3); i > 0; i--) (high, middle, low) = (0, high, middle);
        top = bin;
    }
}
