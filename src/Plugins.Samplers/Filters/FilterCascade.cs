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
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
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
                var chunk = streams.Slice(start, length);
                if (LooksDense(mean + start, length))
                {
                    chunk.Uniforms(new(room->Uniforms, length));
                    SettleAll(sampler, new(room->Uniforms, mean + start, trial + start, count + start, length), room);
                }
                else
                {
                    // The uniforms wait where the counts will go, which spares the cache an array.
                    var listed = BoundsFilter.Run<TDoubles>(chunk, count + start, mean + start, room);
                    SettleListed(sampler, new(count + start, mean + start, trial + start, count + start, length), listed, room);
                }
            }
        }
    }

    /// <summary>The counts for uniform numbers that are already drawn: whole vectors of floats, and at most a chunk.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Quantiles(ISampler sampler, in Cells cells)
    {
        var bytes = stackalloc byte[sizeof(Workspace) + 63];
        Settle(sampler, cells, (Workspace*)((nint)bytes + 63 & ~63));
    }

    /// <summary>Whether the bounds would be wasted. A wrong guess costs only time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool LooksDense(double* means, int length) =>
        means[0] >= 1 && means[length / 3] >= 1 && means[2 * length / 3] >= 1 && means[length - 1] >= 1;

    /// <summary>Takes the cells where they lie, but for a ragged end, which is copied and padded.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SettleAll(ISampler sampler, in Cells cells, Workspace* room)
    {
        // A second pass costs more than copying all of a short column.
        var whole = cells.Length & -TFloats.Count;
        if (whole < cells.Length && cells.Length <= Workspace.Chunk / 2) whole = 0;
        if (whole > 0) Settle(sampler, new(cells.Uniforms, cells.Means, cells.Trials, cells.Counts, whole), room);
        if (whole < cells.Length) SettleEnd(sampler, cells, whole, room);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void SettleEnd(ISampler sampler, in Cells cells, nint first, Workspace* room)
    {
        Settle(sampler, Gathering<TDoubles>.GatherFrom(cells, first, room), room);
        Gathering<TDoubles>.Copy(room->GatheredCounts, cells.Counts + first, cells.Length - first);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SettleListed(ISampler sampler, in Cells cells, nint listed, Workspace* room)
    {
        var open = room->OpenCells;
        if (listed == 0) return;
        if (listed == 1)
        {
            var i = *open;
            cells.Counts[i] = CountQuantile.Of(cells.Uniforms[i], sampler.InRange(cells.Means[i]), cells.Trials[i]);
        }
        else if (2 * listed > cells.Length && listed > TFloats.Count)
        {
            // With so few proved it is quicker to take them all.
            BoundsFilter.Restore<TDoubles>(cells.Counts, cells.Means, room->Uniforms, cells.Length);
            SettleAll(sampler, new(room->Uniforms, cells.Means, cells.Trials, cells.Counts, cells.Length), room);
        }
        else
        {
            Settle(sampler, Gathering<TDoubles>.Gather(cells, open, listed, room), room);
            Gathering<TDoubles>.Scatter(cells.Counts, open, listed, room);
        }
    }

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
            (halves[2 * j], halves[2 * j + 1]) = (vectors[j], vectors[j] + TDoubles.Count);
            var means = cells.Means + vectors[j];
            greatest = TDoubles.Max(greatest, TDoubles.Max(TDoubles.Load(means), TDoubles.Load(means + TDoubles.Count)));
        }

        // A mean past the sampler's range is left for the scalar code to refuse.
        if (TDoubles.NotLess(greatest, FloatLimit) == 0)
            LargeMeanFilter<TFloats, TDoubles>.Run(given, vectors, listed, room);
        else if (TDoubles.Less(sampler.MaxMean, greatest) == 0)
            LargeMeanFilter<TDoubles, TDoubles>.Run(given, halves, 2 * listed, room);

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
