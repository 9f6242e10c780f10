namespace PoissonPlatform;

/// <summary>
/// The primitives in which the language's functions are written. A <see cref="Real"/> computes them, and the kernel records
/// them for vectors. Each is exact or correctly rounded, so both give the same bits on any machine.
/// </summary>
internal interface IReal<T> where T : struct, IReal<T>
{
    /// <summary>The value, if it is known now.</summary>
    double? Known { get; }

    static abstract implicit operator T(double value);

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    static abstract T operator -(T a);

    /// <summary>a * b + c, rounded once.</summary>
    static abstract T Fma(T a, T b, T c);

    static abstract T Abs(T a);

    static abstract T Sqrt(T a);

    static abstract T Floor(T a);

    /// <summary>The lesser, or b if either is NaN.</summary>
    static abstract T Min(T a, T b);

    /// <summary>The greater, or b if either is NaN.</summary>
    static abstract T Max(T a, T b);

    static abstract T Less(T a, T b);

    static abstract T LessOrEqual(T a, T b);

    static abstract T Equal(T a, T b);

    static abstract T And(T a, T b);

    static abstract T Or(T a, T b);

    static abstract T Not(T a);

    static abstract T Select(T condition, T yes, T no);

    static abstract T IfLess(T a, T b, T yes, T no);

    static abstract T IfEqual(T a, T b, T yes, T no);

    static abstract T BitAnd(T a, T b);

    static abstract T BitXor(T a, T b);

    /// <summary>Shifts the lowest 12 bits into the sign and the exponent.</summary>
    static abstract T ShiftLeft(T a);

    /// <summary>Shifts the sign and the exponent into the lowest 12 bits.</summary>
    static abstract T ShiftRight(T a);

    /// <summary>A function that is no primitive. One of a single argument ignores b.</summary>
    static abstract T Call(Function function, T a, T b);
}
