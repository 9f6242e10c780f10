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
        var length = listed + 2 * T.Count - 1 & -2 * T.Count;
        var to = new Cells(room->GatheredUniforms, room->GatheredMeans, room->GatheredTrials, room->GatheredCounts, length);
        Pad(to.Uniforms + length, 0.5);
        Pad(to.Means + length, 0);
        Pad(to.Trials + length, 0);
        for (nint j = 0; j < listed; j++)
        {
            nint i = open[j];
            Copy(from.Uniforms + i, to.Uniforms + j);
            Copy(from.Means + i, to.Means + j);
            Copy(from.Trials + i, to.Trials + j);
        }

        return to;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Scatter(double* counts, ushort* open, nint listed, Workspace* room)
    {
        for (nint j = 0; j < listed; j++) Copy(room->GatheredCounts + j, counts + open[j]);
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
