using System.Runtime.CompilerServices;
using static System.BitConverter;

namespace PoissonPlatform;

/// <summary>A number that computes the primitives at once. A condition is 1 or 0.</summary>
internal readonly record struct Real(double Value) : IReal<Real>
{
    public const int MantissaBits = 52;

    public double? Known => Value;

    public static implicit operator Real(double value) => new(value);

    public static Real operator +(Real a, Real b) => a.Value + b.Value;

    public static Real operator -(Real a, Real b) => a.Value - b.Value;

    public static Real operator *(Real a, Real b) => a.Value * b.Value;

    public static Real operator /(Real a, Real b) => a.Value / b.Value;

    public static Real operator -(Real a) => -a.Value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real Fma(Real a, Real b, Real c) => Math.FusedMultiplyAdd(a.Value, b.Value, c.Value);

    public static Real Abs(Real a) => Math.Abs(a.Value);

    public static Real Sqrt(Real a) => Math.Sqrt(a.Value);

    public static Real Floor(Real a) => Math.Floor(a.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real Min(Real a, Real b) => a.Value < b.Value ? a : b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real Max(Real a, Real b) => a.Value > b.Value ? a : b;

    public static Real Less(Real a, Real b) => a.Value < b.Value ? 1 : 0;

    public static Real LessOrEqual(Real a, Real b) => a.Value <= b.Value ? 1 : 0;

    public static Real Equal(Real a, Real b) => a.Value == b.Value ? 1 : 0;

    public static Real And(Real a, Real b) => a.Value != 0 && b.Value != 0 ? 1 : 0;

    public static Real Or(Real a, Real b) => a.Value != 0 || b.Value != 0 ? 1 : 0;

    public static Real Not(Real a) => a.Value == 0 ? 1 : 0;

    public static Real Select(Real condition, Real yes, Real no) => condition.Value != 0 ? yes : no;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real IfLess(Real a, Real b, Real yes, Real no) => a.Value < b.Value ? yes : no;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real IfEqual(Real a, Real b, Real yes, Real no) => a.Value == b.Value ? yes : no;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real BitAnd(Real a, Real b) => Int64BitsToDouble(DoubleToInt64Bits(a.Value) & DoubleToInt64Bits(b.Value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real BitXor(Real a, Real b) => Int64BitsToDouble(DoubleToInt64Bits(a.Value) ^ DoubleToInt64Bits(b.Value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real ShiftLeft(Real a) => Int64BitsToDouble(DoubleToInt64Bits(a.Value) << MantissaBits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real ShiftRight(Real a) => Int64BitsToDouble(DoubleToInt64Bits(a.Value) >>> MantissaBits);

    public static Real Call(Function function, Real a, Real b) => Evaluator.Call(a.Value, b.Value, function);
}
