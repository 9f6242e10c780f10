using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using PoissonPlatform.Plugins.Samplers.Lanes;

namespace PoissonPlatform.Plugins.Samplers.Generators;

/// <summary>Turns an engine's bits into uniform numbers: singly, along one stream, or across a column of streams.</summary>
internal static class UniformsOf<TEngine> where TEngine : struct, IEngine
{
    private const ulong BitsOfOne = 0x3FF0000000000000;
    private const double JustBelowOne = 1 - 1.0 / (1L << 53);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Next(ref StreamState stream)
    {
        var (a, b) = (stream.A, stream.B);
        var uniform = FromBits(TEngine.Next(ref a, ref b));
        (stream.A, stream.B) = (a, b);
        return uniform;
    }

    /// <summary>One number from each of a vector of streams.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe T Next<T>(ulong* a, ulong* b) where T : unmanaged, ILanes<T>
    {
        var bits = TEngine.Next(T.Load(a), T.Load(b), out var nextA, out var nextB);
        T.Store(a, nextA);
        T.Store(b, nextB);
        return (bits >>> 12 | T.FromBits(BitsOfOne)) - JustBelowOne;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Along(ref StreamState stream, Span<double> uniforms)
    {
        var (a, b) = (stream.A, stream.B);
        foreach (ref var uniform in uniforms) uniform = FromBits(TEngine.Next(ref a, ref b));
        (stream.A, stream.B) = (a, b);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Across(Span<ulong> a, Span<ulong> b, Span<double> uniforms)
    {
        if (Vector512.IsHardwareAccelerated) Across<Lanes512<double>>(a, b, uniforms);
        else Across<NativeLanes<double>>(a, b, uniforms);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static unsafe void Across<T>(Span<ulong> a, Span<ulong> b, Span<double> uniforms) where T : unmanaged, ILanes<T>
    {
        fixed (ulong* first = a[..uniforms.Length], second = b[..uniforms.Length])
        fixed (double* u = uniforms)
        {
            nint i = 0;
            for (nint last = uniforms.Length - T.Count; Vector.IsHardwareAccelerated && i <= last; i += T.Count)
                T.Store(u + i, Next<T>(first + i, second + i));

            for (; i < uniforms.Length; i++) u[i] = FromBits(TEngine.Next(ref first[i], ref second[i]));
        }
    }

    /// <summary>(The top 52 bits + 0.5) / 2^52, with no rounding. So 1 - u is exact, and is as likely as u.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double FromBits(ulong bits) => BitConverter.UInt64BitsToDouble(bits >> 12 | BitsOfOne) - JustBelowOne;
}
