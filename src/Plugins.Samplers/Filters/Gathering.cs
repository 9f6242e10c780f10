using System.Runtime.CompilerServices;
using PoissonPlatform.Plugins.Samplers.Lanes;

namespace PoissonPlatform.Plugins.Samplers.Filters;

/// <summary>Packs the few cells that need work into full vectors, and puts their counts back.</summary>
internal static unsafe class Gathering<T> where T : unmanaged, ILanes<T>
{
    /// <summary>The listed cells, padded with means of 0 to a whole vector of floats.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static Cells Gather(in Cells given, ushort* open, nint listed, Workspace* room)
    {
        var from = given;
        var to = Padded(listed, room);
        for (nint j = 0; j < listed; j++)
        {
            nint i = open[j];
            Copy(from.Uniforms + i, to.Uniforms + j);
            Copy(from.Means + i, to.Means + j);
            Copy(from.Trials + i, to.Trials + j);
        }

        return to;
    }

    /// <summary>The same for all the cells from one on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static Cells GatherFrom(in Cells from, nint first, Workspace* room)
    {
        var length = from.Length - first;
        var to = Padded(length, room);
        Copy(from.Uniforms + first, to.Uniforms, length);
        Copy(from.Means + first, to.Means, length);
        Copy(from.Trials + first, to.Trials, length);
        return to;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Copy(double* source, double* target, nint length)
    {
        nint i = 0;
        for (; i <= length - T.Count; i += T.Count) T.Store(target + i, T.Load(source + i));
        for (; i < length; i++) Copy(source + i, target + i);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Scatter(double* counts, ushort* open, nint listed, Workspace* room)
    {
        for (nint j = 0; j < listed; j++) Copy(room->GatheredCounts + j, counts + open[j]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Cells Padded(nint cells, Workspace* room)
    {
        var length = cells + 2 * T.Count - 1 & -2 * T.Count;
        Pad(room->GatheredUniforms + length, 0.5);
        Pad(room->GatheredMeans + length, 0);
        Pad(room->GatheredTrials + length, 0);
        return new(room->GatheredUniforms, room->GatheredMeans, room->GatheredTrials, room->GatheredCounts, length);
    }

    /// <summary>Fills the two vectors before the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Pad(double* end, T value)
    {
        T.Store(end - 2 * T.Count, value);
        T.Store(end - T.Count, value);
    }

    /// <summary>Through an integer register, because the vector units are the busy ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Copy(double* source, double* target) => *(long*)target = *(long*)source;
}
