using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace PoissonPlatform.Plugins.Samplers.Lanes;

/// <summary>Lanes in 512 bits. <c>Vector&lt;T&gt;</c> stops at 256 even where the machine has more.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly unsafe struct Lanes512<T>(Vector512<T> v) : ILanes<Lanes512<T>, Lanes512<double>> where T : unmanaged
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    private readonly Vector512<T> v = v;

    public static int Count { [MethodImpl(Inline)] get => Vector512<T>.Count; }

    public static bool IsSingle { [MethodImpl(Inline)] get => typeof(T) == typeof(float); }

    [MethodImpl(Inline)]
    public static implicit operator Lanes512<T>(double value) => typeof(T) == typeof(float)
        ? new(Vector512.Create((float)value).As<float, T>())
        : new(Vector512.Create(value).As<double, T>());

    [MethodImpl(Inline)]
    public static Lanes512<T> FromBits(ulong bits) => typeof(T) == typeof(float)
        ? new(Vector512.Create((uint)bits).As<uint, T>())
        : new(Vector512.Create(bits).As<ulong, T>());

    [MethodImpl(Inline)]
    public static Lanes512<T> Broadcast(void* source) => new(Vector512.Create(*(T*)source));

    [MethodImpl(Inline)]
    public static Lanes512<T> Load(void* source) => new(Vector512.Load((T*)source));

    [MethodImpl(Inline)]
    public static void Store(void* target, Lanes512<T> x) => x.v.Store((T*)target);

    [MethodImpl(Inline)]
    public static Lanes512<T> operator +(Lanes512<T> x, Lanes512<T> y) => new(x.v + y.v);

    [MethodImpl(Inline)]
    public static Lanes512<T> operator -(Lanes512<T> x, Lanes512<T> y) => new(x.v - y.v);

    [MethodImpl(Inline)]
    public static Lanes512<T> operator *(Lanes512<T> x, Lanes512<T> y) => new(x.v * y.v);

    [MethodImpl(Inline)]
    public static Lanes512<T> operator /(Lanes512<T> x, Lanes512<T> y) => new(x.v / y.v);

    [MethodImpl(Inline)]
    public static Lanes512<T> Fma(Lanes512<T> x, Lanes512<T> y, Lanes512<T> z) => typeof(T) == typeof(float)
        ? new(Vector512.FusedMultiplyAdd(x.v.AsSingle(), y.v.AsSingle(), z.v.AsSingle()).As<float, T>())
        : new(Vector512.FusedMultiplyAdd(x.v.AsDouble(), y.v.AsDouble(), z.v.AsDouble()).As<double, T>());

    [MethodImpl(Inline)]
    public static Lanes512<T> Sqrt(Lanes512<T> x) => new(Vector512.Sqrt(x.v));

    [MethodImpl(Inline)]
    public static Lanes512<T> Floor(Lanes512<T> x) => typeof(T) == typeof(float)
        ? new(Vector512.Floor(x.v.AsSingle()).As<float, T>())
        : new(Vector512.Floor(x.v.AsDouble()).As<double, T>());

    [MethodImpl(Inline)]
    public static Lanes512<T> Max(Lanes512<T> x, Lanes512<T> y) => new(Vector512.MaxNative(x.v, y.v));

    [MethodImpl(Inline)]
    public static Lanes512<T> Min(Lanes512<T> x, Lanes512<T> y) => new(Vector512.MinNative(x.v, y.v));

    [MethodImpl(Inline)]
    public static Lanes512<T> operator &(Lanes512<T> x, Lanes512<T> y) => new(x.v & y.v);

    [MethodImpl(Inline)]
    public static Lanes512<T> operator |(Lanes512<T> x, Lanes512<T> y) => new(x.v | y.v);

    [MethodImpl(Inline)]
    public static Lanes512<T> operator ^(Lanes512<T> x, Lanes512<T> y) => new(x.v ^ y.v);

    [MethodImpl(Inline)]
    public static Lanes512<T> Xor(Lanes512<T> x, Lanes512<T> y, Lanes512<T> z) => Avx512F.IsSupported
        ? new(Avx512F.TernaryLogic(x.v.AsUInt64(), y.v.AsUInt64(), z.v.AsUInt64(), 0b1001_0110).As<ulong, T>())
        : new(x.v ^ y.v ^ z.v);

    [MethodImpl(Inline)]
    public static Lanes512<T> operator <<(Lanes512<T> x, int places) => new(x.v << places);

    [MethodImpl(Inline)]
    public static Lanes512<T> operator >>>(Lanes512<T> x, int places) => new(x.v >>> places);

    [MethodImpl(Inline)]
    public static Lanes512<T> AddBits(Lanes512<T> x, Lanes512<T> y) => typeof(T) == typeof(float)
        ? new((x.v.AsUInt32() + y.v.AsUInt32()).As<uint, T>())
        : new((x.v.AsUInt64() + y.v.AsUInt64()).As<ulong, T>());

    [MethodImpl(Inline)]
    public static Lanes512<T> MinBits(Lanes512<T> x, Lanes512<T> y) => typeof(T) == typeof(float)
        ? new(Vector512.Min(x.v.AsUInt32(), y.v.AsUInt32()).As<uint, T>())
        : new(Vector512.Min(x.v.AsUInt64(), y.v.AsUInt64()).As<ulong, T>());

    [MethodImpl(Inline)]
    public static Lanes512<T> RotateBits(Lanes512<T> x, [ConstantExpected] byte places) => Avx512F.IsSupported
        ? new(Avx512F.RotateLeft(x.v.AsUInt64(), places).As<ulong, T>())
        : new(x.v << places | x.v >>> 64 - places);

    [MethodImpl(Inline)]
    public static Lanes512<T> RotateThreeBytes(Lanes512<T> x) => RotateBits(x, 24);

    [MethodImpl(Inline)]
    public static Lanes512<T> WhereLess(Lanes512<T> x, Lanes512<T> y) => new(Vector512.LessThan(x.v, y.v));

    [MethodImpl(Inline)]
    public static Lanes512<T> Select(Lanes512<T> mask, Lanes512<T> then, Lanes512<T> otherwise) =>
        new(Vector512.ConditionalSelect(mask.v, then.v, otherwise.v));

    [MethodImpl(Inline)]
    public static uint Bits(Lanes512<T> mask) => (uint)mask.v.ExtractMostSignificantBits();

    [MethodImpl(Inline)]
    public static Lanes512<T> IfLess(Lanes512<T> x, Lanes512<T> y, Lanes512<T> then, Lanes512<T> otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.LessThan(x.v, y.v), then.v, otherwise.v));

    [MethodImpl(Inline)]
    public static uint Less(Lanes512<T> x, Lanes512<T> y) =>
        (uint)Vector512.LessThan(x.v, y.v).ExtractMostSignificantBits();

    [MethodImpl(Inline)]
    public static uint NotLess(Lanes512<T> x, Lanes512<T> y) => Less(x, y) ^ ((1u << Count) - 1);

    [MethodImpl(Inline)]
    public static uint Equal(Lanes512<T> x, Lanes512<T> y) => (uint)Vector512.Equals(x.v, y.v).ExtractMostSignificantBits();

    [MethodImpl(Inline)]
    public static Lanes512<T> Narrow(Lanes512<double> lower, Lanes512<double> upper) =>
        typeof(T) == typeof(float) ? new(Vector512.Narrow(lower.v, upper.v).As<float, T>()) : new(lower.v.As<double, T>());

    [MethodImpl(Inline)]
    public static Lanes512<double> Lower(Lanes512<T> x) =>
        typeof(T) == typeof(float) ? new(Vector512.WidenLower(x.v.AsSingle())) : new(x.v.AsDouble());

    [MethodImpl(Inline)]
    public static Lanes512<double> Upper(Lanes512<T> x) =>
        typeof(T) == typeof(float) ? new(Vector512.WidenUpper(x.v.AsSingle())) : new(x.v.AsDouble());
}
