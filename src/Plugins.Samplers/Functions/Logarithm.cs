using System.Runtime.CompilerServices;

namespace PoissonPlatform.Plugins.Samplers.Functions;

/// <summary>
/// Our own logarithm, because the runtime's differs in its last bits between machines and between scalars and vectors.
/// With x = 2^e m and m within a factor √2 of 1, log x = e log 2 + 2 atanh(s), where s = (m - 1) / (m + 1).
/// </summary>
internal static class Logarithm
{
    private const double Log2 = 0.6931471805599453;
    private const ulong BitsOfRootHalf = 0x3FE6A09E667F3BCD, BitsOfOne = 0x3FF0000000000000, Mantissa = (1UL << 52) - 1;

    // mpmath.chebyfit of (2 atanh(s) / s - 2) / s² as a polynomial in s², on [0, (3 - 2√2)²].
    private const double C0 = 0.666666666666667, C1 = 0.39999999999899505, C2 = 0.28571428625975487, C3 = 0.2222221113479508;
    private const double C4 = 0.18182889125261723, C5 = 0.15331721600556042, C6 = 0.14616449685043406;

    /// <summary>-log x, for a positive normal x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Negated(double x)
    {
        var bits = BitConverter.DoubleToUInt64Bits(x) + (BitsOfOne - BitsOfRootHalf);
        double halvings = 1023 - (long)(bits >> 52);
        var m = BitConverter.UInt64BitsToDouble((bits & Mantissa) + BitsOfRootHalf);
        double s = (1 - m) / (1 + m), z = s * s, z2 = z * z;
        var even = Math.FusedMultiplyAdd(Math.FusedMultiplyAdd(Math.FusedMultiplyAdd(C5, z2, C3), z2, C1), z2, 2);
        var odd = Math.FusedMultiplyAdd(Math.FusedMultiplyAdd(Math.FusedMultiplyAdd(C6, z2, C4), z2, C2), z2, C0);
        return Math.FusedMultiplyAdd(s, Math.FusedMultiplyAdd(odd, z, even), halvings * Log2);
    }
}
