using System.Diagnostics.CodeAnalysis;

namespace PoissonPlatform.Plugins.Samplers.Lanes;

/// <summary>
/// A vector of floats or doubles, of any width, so that each kernel is written once. Arithmetic treats a lane as a number.
/// Shifts, logic and the members named for bits treat it as an unsigned integer of the same size.
/// </summary>
internal unsafe interface ILanes<TSelf> where TSelf : unmanaged, ILanes<TSelf>
{
    static abstract int Count { get; }

    /// <summary>Whether the lanes are floats.</summary>
    static abstract bool IsSingle { get; }

    static abstract implicit operator TSelf(double value);
    static abstract TSelf FromBits(ulong bits);
    static abstract TSelf Broadcast(void* source);
    static abstract TSelf Load(void* source);
    static abstract void Store(void* target, TSelf x);

    static abstract TSelf operator +(TSelf x, TSelf y);
    static abstract TSelf operator -(TSelf x, TSelf y);
    static abstract TSelf operator *(TSelf x, TSelf y);
    static abstract TSelf operator /(TSelf x, TSelf y);

    /// <summary>x y + z, rounded once.</summary>
    static abstract TSelf Fma(TSelf x, TSelf y, TSelf z);
    static abstract TSelf Sqrt(TSelf x);
    static abstract TSelf Floor(TSelf x);

    /// <summary>The greater. Of a NaN and a number it may be either.</summary>
    static abstract TSelf Max(TSelf x, TSelf y);

    /// <summary>The lesser. Of a NaN and a number it may be either.</summary>
    static abstract TSelf Min(TSelf x, TSelf y);

    static abstract TSelf operator &(TSelf x, TSelf y);
    static abstract TSelf operator |(TSelf x, TSelf y);
    static abstract TSelf operator ^(TSelf x, TSelf y);
    static abstract TSelf operator <<(TSelf x, int places);
    static abstract TSelf operator >>>(TSelf x, int places);
    static abstract TSelf AddBits(TSelf x, TSelf y);

    /// <summary>x ^ y ^ z, which is one instruction at 512 bits.</summary>
    static abstract TSelf Xor(TSelf x, TSelf y, TSelf z);

    /// <summary>The lesser of two positive numbers. Negative numbers and NaN rank above them all.</summary>
    static abstract TSelf MinBits(TSelf x, TSelf y);

    /// <summary>Rotates lanes of 64 bits to the left.</summary>
    static abstract TSelf RotateBits(TSelf x, [ConstantExpected] byte places);

    /// <summary>The same by 24 places, which one shuffle of bytes can do.</summary>
    static abstract TSelf RotateThreeBytes(TSelf x);

    /// <summary>All bits set in the lanes where x &lt; y, and none in the others.</summary>
    static abstract TSelf WhereLess(TSelf x, TSelf y);

    /// <summary>In each lane, the mask is set ? then : otherwise.</summary>
    static abstract TSelf Select(TSelf mask, TSelf then, TSelf otherwise);

    /// <summary>The top bit of each lane, which is set in a mask or a negative number.</summary>
    static abstract uint Bits(TSelf mask);

    /// <summary>In each lane, x &lt; y ? then : otherwise.</summary>
    static abstract TSelf IfLess(TSelf x, TSelf y, TSelf then, TSelf otherwise);

    /// <summary>A bit for each lane, set if x &lt; y.</summary>
    static abstract uint Less(TSelf x, TSelf y);

    /// <summary>A bit for each lane, set unless x &lt; y. So it is set for a NaN.</summary>
    static abstract uint NotLess(TSelf x, TSelf y);

    /// <summary>A bit for each lane, set if x = y.</summary>
    static abstract uint Equal(TSelf x, TSelf y);
}

/// <summary>Lanes that stand for doubles: floats for two vectors of them, and doubles for one, which is both halves.</summary>
internal interface ILanes<TSelf, TDoubles> : ILanes<TSelf> where TSelf : unmanaged, ILanes<TSelf, TDoubles>
{
    static abstract TSelf Narrow(TDoubles lower, TDoubles upper);
    static abstract TDoubles Lower(TSelf x);
    static abstract TDoubles Upper(TSelf x);
}
