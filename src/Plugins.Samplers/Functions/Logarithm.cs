using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using PoissonPlatform.Plugins.Samplers.Lanes;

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
    private const double S0 = 0.6666668503957586, S1 = 0.3998878056602198, S2 = 0.2957994939197279;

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

    /// <summary>The same in each lane, bit for bit where the lanes are doubles. Floats take a shorter polynomial.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Negated<T>(T x) where T : unmanaged, ILanes<T> => new Series<T>(1).At(Reduce(x, out var whole), whole);

    /// <summary>Replaces each x by -log x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Negated(Span<double> values)
    {
        if (Vector512.IsHardwareAccelerated) Negated<Lanes512<double>>(values);
        else Negated<NativeLanes<double>>(values);
    }

    // Inlined into a small caller, a vector loop exhausts the JIT's budget and ends up calling each operation.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static unsafe void Negated<T>(Span<double> values, double unit = 1) where T : unmanaged, ILanes<T>
    {
        fixed (double* x = values)
        {
            nint i = 0;
            if (Vector.IsHardwareAccelerated && values.Length >= T.Count)
            {
                // Each turn finishes one vector while the next one's division is under way.
                var series = new Series<T>(unit);
                var s = Reduce(T.Load(x), out var whole);
                nint last = values.Length - T.Count;
                for (i = T.Count; i <= last; i += T.Count)
                {
                    var next = Reduce(T.Load(x + i), out var nextWhole);
                    T.Store(x + i - T.Count, series.At(s, whole));
                    s = next;
                    whole = nextWhole;
                }

                T.Store(x + i - T.Count, series.At(s, whole));
            }

            for (; i < values.Length; i++) x[i] = Negated(x[i]);
        }
    }

    /// <summary>The first half of the work: it gives -s, and -e log 2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Reduce<T>(T x, out T whole) where T : unmanaged, ILanes<T>
    {
        var bits = T.AddBits(x, T.FromBits(T.IsSingle ? 0x3F800000 - 0x3F3504F3 : BitsOfOne - BitsOfRootHalf));
        var m = T.AddBits(bits & T.FromBits(T.IsSingle ? 0x7FFFFF : Mantissa), 0.7071067811865476);
        var s = (1 - m) / (1 + m);

        // An integer put in the low bits of 2^23, or 2^52, is added to it: a conversion that every instruction set has.
        if (T.IsSingle) whole = ((1 << 23) + 127 - (bits >>> 23 | (T)(1 << 23))) * Log2;
        else whole = ((1L << 52) + 1023 - (bits >>> 52 | (T)(1L << 52))) * Log2;
        return s;
    }

    /// <summary>The second half. Where the JIT cannot tell that the unit is 1, it keeps the coefficients in registers.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct Series<T>(double unit) where T : unmanaged, ILanes<T>
    {
        private readonly T two = 2 * unit, c0 = C0 * unit, c1 = C1 * unit, c2 = C2 * unit, c3 = C3 * unit, c4 = C4 * unit;
        private readonly T c5 = C5 * unit, c6 = C6 * unit;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T At(T s, T whole)
        {
            var z = s * s;
            if (T.IsSingle) return T.Fma(s, T.Fma(T.Fma(T.Fma(S2, z, S1), z, S0), z, 2), whole);

            var z2 = z * z;
            var even = T.Fma(T.Fma(T.Fma(c5, z2, c3), z2, c1), z2, two);
            var odd = T.Fma(T.Fma(T.Fma(c6, z2, c4), z2, c2), z2, c0);
            return T.Fma(s, T.Fma(odd, z, even), whole);
        }
    }
}
