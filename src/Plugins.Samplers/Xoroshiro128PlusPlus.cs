using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using PoissonPlatform.Plugins.Samplers.Lanes;

namespace PoissonPlatform.Plugins.Samplers;

/// <summary>Blackman and Vigna's xoroshiro128++, with streams seeded through SplitMix64.</summary>
public sealed class Xoroshiro128PlusPlus : IGenerator
{
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;
    private const ulong BitsOfOne = 0x3FF0000000000000;
    private const double JustBelowOne = 1 - 1.0 / (1L << 53);

    /// <inheritdoc/>
    public string Name => "xoroshiro128++";

    /// <inheritdoc/>
    public string Description => "Blackman and Vigna's generator, with a stream for each source and replication";

    /// <inheritdoc/>
    public StreamState Start(ulong seed, ulong source, long replication)
    {
        // Each step can be undone, so under one seed no two pairs of source and replication share a state.
        var key = SplitMix(SplitMix(seed) ^ source);
        var a = SplitMix(key + GoldenGamma * (ulong)replication);
        var b = SplitMix(key ^ a);
        return new(a, (a | b) == 0 ? GoldenGamma : b);
    }

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Uniform(ref StreamState stream)
    {
        var (a, b) = (stream.A, stream.B);
        var uniform = ToUniform(Next(ref a, ref b));
        (stream.A, stream.B) = (a, b);
        return uniform;
    }

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Uniforms(ref StreamState stream, Span<double> uniforms)
    {
        var (a, b) = (stream.A, stream.B);
        foreach (ref var uniform in uniforms) uniform = ToUniform(Next(ref a, ref b));
        (stream.A, stream.B) = (a, b);
    }

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Uniforms(Span<ulong> a, Span<ulong> b, Span<double> uniforms)
    {
        if (Vector512.IsHardwareAccelerated) Uniforms<Lanes512<double>>(a, b, uniforms);
        else Uniforms<NativeLanes<double>>(a, b, uniforms);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    internal static unsafe void Uniforms<T>(Span<ulong> a, Span<ulong> b, Span<double> uniforms) where T : unmanaged, ILanes<T>
    {
        fixed (ulong* first = a[..uniforms.Length], second = b[..uniforms.Length])
        fixed (double* u = uniforms)
        {
            nint i = 0;
            for (nint last = uniforms.Length - T.Count; Vector.IsHardwareAccelerated && i <= last; i += T.Count)
            {
                T x = T.Load(first + i), y = T.Load(second + i), mixed = x ^ y;
                var bits = T.AddBits(T.RotateBits(T.AddBits(x, y), 17), x);
                T.Store(first + i, T.RotateBits(x, 49) ^ mixed ^ (mixed << 21));
                T.Store(second + i, T.RotateBits(mixed, 28));
                T.Store(u + i, (bits >>> 12 | T.FromBits(BitsOfOne)) - JustBelowOne);
            }

            for (; i < uniforms.Length; i++) u[i] = ToUniform(Next(ref first[i], ref second[i]));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static ulong Next(ref ulong a, ref ulong b)
    {
        var result = BitOperations.RotateLeft(a + b, 17) + a;
        var mixed = a ^ b;
        a = BitOperations.RotateLeft(a, 49) ^ mixed ^ (mixed << 21);
        b = BitOperations.RotateLeft(mixed, 28);
        return result;
    }

    /// <summary>(The top 52 bits + 0.5) / 2^52, with no rounding. So 1 - u is exact, and is as likely as u.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static double ToUniform(ulong bits) => BitConverter.UInt64BitsToDouble(bits >> 12 | BitsOfOne) - JustBelowOne;

    /// <summary>The first output of SplitMix64 from this state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static ulong SplitMix(ulong state)
    {
        var z = state + GoldenGamma;
        z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9;
        z = (z ^ z >> 27) * 0x94D049BB133111EB;
        return z ^ z >> 31;
    }
}
