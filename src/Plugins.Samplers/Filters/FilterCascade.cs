using System.Numerics;
using System.Runtime.CompilerServices;
using PoissonPlatform.Plugins.Samplers.Lanes;
using PoissonPlatform.Plugins.Samplers.Quantiles;

namespace PoissonPlatform.Plugins.Samplers.Filters;

/// <summary>
/// Draws a column of counts. Each filter answers the cells for which its approximation proves the answer, and the scalar
/// <see cref="CountQuantile"/> answers the rest. So no count depends on the vector width or on the other cells.
/// </summary>
[SkipLocalsInit]
internal static unsafe class FilterCascade<TFloats, TDoubles>
    where TFloats : unmanaged, ILanes<TFloats>, ILanes<TFloats, TDoubles>
    where TDoubles : unmanaged, ILanes<TDoubles>, ILanes<TDoubles, TDoubles>
{
    /// <summary>Past this mean, floats leave so many cells open that doubles are quicker.</summary>
    private const double FloatLimit = 1e8;

    /// <summary>Each span is as long as the column, and the counts overlap neither of the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Counts(
        ISampler sampler, in StreamColumn streams, ReadOnlySpan<double> means, ReadOnlySpan<double> trials, Span<double> counts)
    {
        var bytes = stackalloc byte[sizeof(Workspace) + 63];
        var room = (Workspace*)((nint)bytes + 63 & ~63);
        fixed (double* mean = means, trial = trials, count = counts)
        {
            for (var start = 0; start < streams.Length; start += Workspace.Chunk)
            {
                var length = Math.Min(Workspace.Chunk, streams.Length - start);
                streams.Slice(start, length).Uniforms(new(room->Uniforms, length));
                SettleChunk(sampler, new(room->Uniforms, mean + start, trial + start, count + start, length), room);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SettleChunk(ISampler sampler, in Cells cells, Workspace* room)
    {
        var open = room->OpenCells;
        var end = open + ZeroFilter.Run<TDoubles>(cells, open);
        if (2 * (end - open) > cells.Length)
        {
            // With so few zeros it is quicker to take whole vectors where they lie, and gather only the ragged end.
            var whole = cells.Length & -TFloats.Count;
            Settle(sampler, cells with { Length = whole }, room);
            for (open = end; open > room->OpenCells && open[-1] >= whole;) open--;
        }

        if (open < end) SettleGathered(sampler, cells, open, (nint)(end - open), room);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void SettleGathered(ISampler sampler, in Cells given, ushort* open, nint listed, Workspace* room)
    {
        var cells = given;
        var length = listed + TFloats.Count - 1 & -TFloats.Count;
        for (var j = length - TFloats.Count; j < length; j += TDoubles.Count)
        {
            TDoubles.Store(room->GatheredUniforms + j, 0.5);
            TDoubles.Store(room->GatheredMeans + j, default);
            TDoubles.Store(room->GatheredTrials + j, default);
        }

        for (nint j = 0; j < listed; j++)
        {
            nint i = open[j];
            Copy(cells.Uniforms + i, room->GatheredUniforms + j);
            Copy(cells.Means + i, room->GatheredMeans + j);
            Copy(cells.Trials + i, room->GatheredTrials + j);
        }

        Settle(sampler, new(room->GatheredUniforms, room->GatheredMeans, room->GatheredTrials, room->GatheredCounts, length), room);
        for (nint j = 0; j < listed; j++) Copy(room->GatheredCounts + j, cells.Counts + open[j]);
    }

    /// <summary>Through an integer register, because the vector units are the busy ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Copy(double* source, double* target) => *(long*)target = *(long*)source;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Settle(ISampler sampler, in Cells cells, Workspace* room)
    {
        var listed = SmallMeanFilter<TFloats, TDoubles>.Run(cells, room);
        if (listed > 0) SettleOpenVectors(sampler, cells, listed, room);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void SettleOpenVectors(ISampler sampler, in Cells given, int listed, Workspace* room)
    {
        var cells = given;
        int* vectors = room->OpenVectors, halves = room->OpenHalves;
        TDoubles greatest = 0;
        for (nint j = 0; j < listed; j++)
        {
            int lower = halves[2 * j] = vectors[j], upper = halves[2 * j + 1] = lower + TDoubles.Count;
            greatest = TDoubles.Max(greatest, TDoubles.Max(TDoubles.Load(cells.Means + lower), TDoubles.Load(cells.Means + upper)));
        }

        // A mean past the sampler's range is left for the scalar code to refuse.
        if (TDoubles.NotLess(greatest, FloatLimit) == 0) LargeMeanFilter<TFloats, TDoubles>.Run(given, vectors, listed, room);
        else if (TDoubles.Less(sampler.MaxMean, greatest) == 0) LargeMeanFilter<TDoubles, TDoubles>.Run(given, halves, 2 * listed, room);

        for (nint j = 0; j < 2 * listed; j++)
        {
            var open = TDoubles.NotLess(TDoubles.Load(cells.Counts + halves[j]), double.PositiveInfinity);
            for (; open != 0; open &= open - 1)
            {
                var i = halves[j] + BitOperations.TrailingZeroCount(open);
                cells.Counts[i] = CountQuantile.Of(cells.Uniforms[i], sampler.InRange(cells.Means[i]), cells.Trials[i]);
            }
        }
    }
}
