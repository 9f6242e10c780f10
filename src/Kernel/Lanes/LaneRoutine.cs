using System.Numerics;
using System.Runtime.CompilerServices;
using PoissonPlatform.Kernel.Expressions;

namespace PoissonPlatform.Kernel.Lanes;

/// <summary>
/// A finished <see cref="LaneTape"/>. It runs on whole vectors, so it must leave alone any lane that has nothing to do.
/// </summary>
internal sealed class LaneRoutine(LaneContext lanes, ColumnRoutine code, byte[] flags, int group)
{
    private readonly int shift = int.Log2(lanes.Width);
    private readonly ulong leaders = ulong.MaxValue / ((1UL << group) - 1);

    /// <summary>Runs the vectors that hold replications.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Run() => code.Run(lanes.Columns.All, flags, (lanes.LiveVectors + group - 1) & -group);

    /// <summary>Runs the vector that holds a lane.</summary>
    public void RunLane(int lane) => code.Run(lanes.Columns.All, flags, group, lane >> shift & -group);

    /// <summary>Runs at least the vectors whose bits are set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(ulong vectors)
    {
        for (var by = 1; by < group; by *= 2) vectors |= vectors >> by;
        vectors = (vectors & leaders) * ((1UL << group) - 1);

        // A gap of one vector costs less than a call.
        vectors |= vectors << 1 & vectors >> 1;
        while (vectors != 0)
        {
            var first = BitOperations.TrailingZeroCount(vectors);
            code.Run(lanes.Columns.All, flags, BitOperations.TrailingZeroCount(~(vectors >> first)), first);
            vectors &= vectors + (1UL << first);
        }
    }
}
