using System.Numerics;
using System.Runtime.CompilerServices;
using PoissonPlatform.Plugins.Samplers.Lanes;

namespace PoissonPlatform.Plugins.Samplers.Generators;

/// <summary>One step of a generator: it advances two words and gives 64 bits, for one stream or in each lane.</summary>
internal interface IEngine
{
    static abstract ulong Next(ref ulong a, ref ulong b);

    static abstract T Next<T>(T a, T b, out T nextA, out T nextB) where T : unmanaged, ILanes<T>;
}

internal readonly struct PlusEngine : IEngine
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Next(ref ulong a, ref ulong b)
    {
        var (result, mixed) = (a + b, a ^ b);
        a = BitOperations.RotateLeft(a, 24) ^ mixed ^ (mixed << 16);
        b = BitOperations.RotateLeft(mixed, 37);
        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Next<T>(T a, T b, out T nextA, out T nextB) where T : unmanaged, ILanes<T>
    {
        var mixed = a ^ b;
        nextA = T.Xor(T.RotateThreeBytes(a), mixed, mixed << 16);
        nextB = T.RotateBits(mixed, 37);
        return T.AddBits(a, b);
    }
}

internal readonly struct PlusPlusEngine : IEngine
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Next(ref ulong a, ref ulong b)
    {
        var (result, mixed) = (BitOperations.RotateLeft(a + b, 17) + a, a ^ b);
        a = BitOperations.RotateLeft(a, 49) ^ mixed ^ (mixed << 21);
        b = BitOperations.RotateLeft(mixed, 28);
        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Next<T>(T a, T b, out T nextA, out T nextB) where T : unmanaged, ILanes<T>
    {
        var mixed = a ^ b;
        nextA = T.Xor(T.RotateBits(a, 49), mixed, mixed << 21);
        nextB = T.RotateBits(mixed, 28);
        return T.AddBits(T.RotateBits(T.AddBits(a, b), 17), a);
    }
}
