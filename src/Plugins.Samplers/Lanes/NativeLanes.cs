using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace PoissonPlatform.Plugins.Samplers.Lanes;

/// <summary>Lanes of the runtime's own width: 256 bits with AVX2, and 128 with NEON.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly unsafe struct NativeLanes<T>(Vector<T> v) : ILanes<NativeLanes<T>, NativeLanes<double>> where T : unmanaged
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    private readonly Vector<T> v = v;

    public static int Count { [MethodImpl(Inline)] get => Vector<T>.Count; }

    public static bool IsSingle { [MethodImpl(Inline)] get => typeof(T) == typeof(float); }

    [MethodImpl(Inline)]
    public static implicit operator NativeLanes<T>(double value) => typeof(T) == typeof(float)
        ? new(Vector.Create((float)value).As<float, T>())
        : new(Vector.Create(value).As<double, T>());

    [MethodImpl(Inline)]
    public static NativeLanes<T> FromBits(ulong bits) => typeof(T) == typeof(float)
        ? new(Vector.Create((uint)bits).As<uint, T>())
        : new(Vector.Create(bits).As<ulong, T>());

    [MethodImpl(Inline)]
    public static NativeLanes<T> Broadcast(void* source) => new(Vector.Create(*(T*)source));

    [MethodImpl(Inline)]
    public static NativeLanes<T> Load(void* source) => new(Vector.Load((T*)source));

    [MethodImpl(Inline)]
    public static void Store(void* target, NativeLanes<T> x) => x.v.Store((T*)target);

    [MethodImpl(Inline)]
    public static NativeLanes<T> operator +(NativeLanes<T> x, NativeLanes<T> y) => new(x.v + y.v);

    [MethodImpl(Inline)]
    public static NativeLanes<T> operator -(NativeLanes<T> x, NativeLanes<T> y) => new(x.v - y.v);

    [MethodImpl(Inline)]
    public static NativeLanes<T> operator *(NativeLanes<T> x, NativeLanes<T> y) => new(x.v * y.v);

    [MethodImpl(Inline)]
    public static NativeLanes<T> operator /(NativeLanes<T> x, NativeLanes<T> y) => new(x.v / y.v);

    [MethodImpl(Inline)]
    public static NativeLanes<T> Fma(NativeLanes<T> x, NativeLanes<T> y, NativeLanes<T> z) => typeof(T) == typeof(float)
        ? new(Vector.FusedMultiplyAdd(x.v.As<T, float>(), y.v.As<T, float>(), z.v.As<T, float>()).As<float, T>())
        : new(Vector.FusedMultiplyAdd(x.v.As<T, double>(), y.v.As<T, double>(), z.v.As<T, double>()).As<double, T>());

    [MethodImpl(Inline)]
    public static NativeLanes<T> Sqrt(NativeLanes<T> x) => new(Vector.SquareRoot(x.v));

    [MethodImpl(Inline)]
    public static NativeLanes<T> Floor(NativeLanes<T> x) => typeof(T) == typeof(float)
        ? new(Vector.Floor(x.v.As<T, float>()).As<float, T>())
        : new(Vector.Floor(x.v.As<T, double>()).As<double, T>());

    [MethodImpl(Inline)]
    public static NativeLanes<T> Max(NativeLanes<T> x, NativeLanes<T> y) => new(Vector.MaxNative(x.v, y.v));

    [MethodImpl(Inline)]
    public static NativeLanes<T> Min(NativeLanes<T> x, NativeLanes<T> y) => new(Vector.MinNative(x.v, y.v));

    [MethodImpl(Inline)]
    public static NativeLanes<T> operator &(NativeLanes<T> x, NativeLanes<T> y) => new(x.v & y.v);

    [MethodImpl(Inline)]
    public static NativeLanes<T> operator |(NativeLanes<T> x, NativeLanes<T> y) => new(x.v | y.v);

    [MethodImpl(Inline)]
    public static NativeLanes<T> operator ^(NativeLanes<T> x, NativeLanes<T> y) => new(x.v ^ y.v);

    [MethodImpl(Inline)]
    public static NativeLanes<T> Xor(NativeLanes<T> x, NativeLanes<T> y, NativeLanes<T> z) => new(x.v ^ y.v ^ z.v);

    [MethodImpl(Inline)]
    public static NativeLanes<T> operator <<(NativeLanes<T> x, int places) => new(x.v << places);

    [MethodImpl(Inline)]
    public static NativeLanes<T> operator >>>(NativeLanes<T> x, int places) => new(x.v >>> places);

    [MethodImpl(Inline)]
    public static NativeLanes<T> AddBits(NativeLanes<T> x, NativeLanes<T> y) => typeof(T) == typeof(float)
        ? new((x.v.As<T, uint>() + y.v.As<T, uint>()).As<uint, T>())
        : new((x.v.As<T, ulong>() + y.v.As<T, ulong>()).As<ulong, T>());

    [MethodImpl(Inline)]
    public static NativeLanes<T> MinBits(NativeLanes<T> x, NativeLanes<T> y) => typeof(T) == typeof(float)
        ? new(Vector.Min(x.v.As<T, uint>(), y.v.As<T, uint>()).As<uint, T>())
        : new(Vector.Min(x.v.As<T, ulong>(), y.v.As<T, ulong>()).As<ulong, T>());

    [MethodImpl(Inline)]
    public static NativeLanes<T> RotateBits(NativeLanes<T> x, [ConstantExpected] byte places) =>
        new(x.v << places | x.v >>> 64 - places);

    [MethodImpl(Inline)]
    public static NativeLanes<T> RotateThreeBytes(NativeLanes<T> x)
    {
        const ulong Lower = 0x0403020100070605, Upper = Lower + 0x0808080808080808;
        if (Vector<byte>.Count == 32 && Avx2.IsSupported)
        {
            var order = Vector256.Create(Lower, Upper, Lower, Upper).AsByte();
            return new(Avx2.Shuffle(x.v.AsVector256().AsByte(), order).As<byte, T>().AsVector());
        }

        return RotateBits(x, 24);
    }

    [MethodImpl(Inline)]
    public static NativeLanes<T> WhereLess(NativeLanes<T> x, NativeLanes<T> y) => new(Vector.LessThan(x.v, y.v));

    // The JIT would spend three instructions on it with AVX2.
    [MethodImpl(Inline)]
    public static NativeLanes<T> Select(NativeLanes<T> mask, NativeLanes<T> then, NativeLanes<T> otherwise)
    {
        if (Vector<byte>.Count != 32 || !Avx.IsSupported) return new(Vector.ConditionalSelect(mask.v, then.v, otherwise.v));
        return new(Avx.BlendVariable(
            otherwise.v.AsVector256().AsSingle(), then.v.AsVector256().AsSingle(), mask.v.AsVector256().AsSingle())
            .As<float, T>().AsVector());
    }

    [MethodImpl(Inline)]
    public static uint Bits(NativeLanes<T> mask) =>
        Vector<byte>.Count == 16 ? mask.v.AsVector128().ExtractMostSignificantBits()
        : Vector<byte>.Count == 32 ? mask.v.AsVector256().ExtractMostSignificantBits()
        : (uint)mask.v.AsVector512().ExtractMostSignificantBits();

    [MethodImpl(Inline)]
    public static NativeLanes<T> IfLess(NativeLanes<T> x, NativeLanes<T> y, NativeLanes<T> then, NativeLanes<T> otherwise) =>
        new(Vector.ConditionalSelect(Vector.LessThan(x.v, y.v), then.v, otherwise.v));

    [MethodImpl(Inline)]
    public static uint Less(NativeLanes<T> x, NativeLanes<T> y) => Bits(WhereLess(x, y));

    [MethodImpl(Inline)]
    public static uint NotLess(NativeLanes<T> x, NativeLanes<T> y) => Less(x, y) ^ ((1u << Count) - 1);

    [MethodImpl(Inline)]
    public static uint Equal(NativeLanes<T> x, NativeLanes<T> y) => Bits(new(Vector.Equals(x.v, y.v)));

    [MethodImpl(Inline)]
    public static NativeLanes<T> Narrow(NativeLanes<double> lower, NativeLanes<double> upper) =>
        typeof(T) == typeof(float) ? new(Vector.Narrow(lower.v, upper.v).As<float, T>()) : new(lower.v.As<double, T>());

    [MethodImpl(Inline)]
    public static NativeLanes<double> Lower(NativeLanes<T> x) =>
        typeof(T) == typeof(float) ? new(Vector.WidenLower(x.v.As<T, float>())) : new(x.v.As<T, double>());

    [MethodImpl(Inline)]
    public static NativeLanes<double> Upper(NativeLanes<T> x) =>
        typeof(T) == typeof(float) ? new(Vector.WidenUpper(x.v.As<T, float>())) : new(x.v.As<T, double>());
}
