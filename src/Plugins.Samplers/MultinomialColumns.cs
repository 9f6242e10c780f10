using System.Numerics;
using System.Runtime.CompilerServices;
using PoissonPlatform.Plugins.Samplers.Filters;
using PoissonPlatform.Plugins.Samplers.Lanes;

namespace PoissonPlatform.Plugins.Samplers;

/// <summary>
/// <see cref="MultinomialTree"/> for a column of lanes with the same weights. A node keeps its trials in the row of its first
/// cell, and the splits of one level go through the filters together, for all lanes.
/// </summary>
[SkipLocalsInit]
internal static unsafe class MultinomialColumns<TFloats, T>
    where TFloats : unmanaged, ILanes<TFloats>, ILanes<TFloats, T>
    where T : unmanaged, ILanes<T>, ILanes<T, T>
{
    private const int Batch = Workspace.Chunk, MostCells = MultinomialTree.MostCells;

    /// <summary>Fewer lanes than this are quicker one by one.</summary>
    private const int FewestLanes = 2;

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Draw(
        ISampler sampler, in StreamColumn streams, ReadOnlySpan<double> trials, ReadOnlySpan<double> weights, Span<double> counts)
    {
        var (lanes, cells) = (streams.Length, weights.Length);
        if (lanes < FewestLanes || cells > MostCells || !Vector.IsHardwareAccelerated)
        {
            DrawEach(sampler, streams, trials, weights, counts);
            return;
        }

        Span<double> tree = stackalloc double[2 * MostCells];
        Span<int> rows = stackalloc int[2 * MostCells];
        MultinomialTree.Weigh(weights, tree);
        for (var i = 2 * cells - 1; i > 0; i--) rows[i] = i >= cells ? (i - cells) * lanes : rows[2 * i];
        trials[..lanes].CopyTo(counts[rows[1]..]);

        var bytes = stackalloc byte[4 * Batch * sizeof(double) + 63];
        var room = (double*)((nint)bytes + 63 & ~63);
        fixed (double* table = counts[..(cells * lanes)])
        {
            for (var lane = 0; lane < lanes; lane += Batch)
            {
                var part = streams.Slice(lane, Math.Min(Batch, lanes - lane));
                for (int node = 1, end; node < cells; node = end)
                {
                    var levelEnd = Math.Min(cells, 2 << BitOperations.Log2((uint)node));
                    end = Math.Min(levelEnd, node + Batch / part.Length);
                    Split(sampler, part, tree[(2 * node)..(2 * end)], rows[(2 * node)..(2 * end)], table + lane, room);
                }
            }
        }
    }

    /// <summary>Splits some nodes of one level, given the weights and rows of their children.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Split(
        ISampler sampler, in StreamColumn streams, ReadOnlySpan<double> weights, ReadOnlySpan<int> rows, double* table,
        double* room)
    {
        var lanes = streams.Length;
        var used = rows.Length / 2 * lanes;
        var level = new Cells(room, room + Batch, room + 2 * Batch, room + 3 * Batch, used + TFloats.Count - 1 & -TFloats.Count);
        for (int child = 0, at = 0; child < rows.Length; child += 2, at += lanes)
        {
            streams.Uniforms(new(level.Uniforms + at, lanes));
            var share = MultinomialTree.LighterShare(weights[child], weights[child + 1]);
            Load(table + rows[child], share, level.Trials + at, level.Means + at, lanes);
        }

        for (nint i = used; i < level.Length; i++) (level.Uniforms[i], level.Means[i], level.Trials[i]) = (0.5, 0, 0);
        FilterCascade<TFloats, T>.Quantiles(sampler, level);
        for (int child = 0, at = 0; child < rows.Length; child += 2, at += lanes)
        {
            var lighter = child + (weights[child + 1] < weights[child] ? 1 : 0);
            Store(level.Trials + at, level.Counts + at, table + rows[lighter], table + rows[lighter ^ 1], lanes);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Load(double* row, double share, double* trials, double* means, nint lanes)
    {
        nint i = 0;
        for (; i <= lanes - T.Count; i += T.Count)
        {
            T.Store(trials + i, T.Load(row + i));
            T.Store(means + i, T.Load(row + i) * share);
        }

        for (; i < lanes; i++) (trials[i], means[i]) = (row[i], row[i] * share);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(double* trials, double* counts, double* lighter, double* heavier, nint lanes)
    {
        nint i = 0;
        for (; i <= lanes - T.Count; i += T.Count)
        {
            T.Store(lighter + i, T.Load(counts + i));
            T.Store(heavier + i, T.Load(trials + i) - T.Load(counts + i));
        }

        for (; i < lanes; i++) (lighter[i], heavier[i]) = (counts[i], trials[i] - counts[i]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void DrawEach(
        ISampler sampler, in StreamColumn streams, ReadOnlySpan<double> trials, ReadOnlySpan<double> weights, Span<double> counts)
    {
        var own = weights.Length <= 4 * MostCells ? stackalloc double[weights.Length] : new double[weights.Length];
        for (var lane = 0; lane < streams.Length; lane++)
        {
            var stream = streams[lane];
            MultinomialTree.Draw(sampler, streams.Generator, ref stream, trials[lane], weights, own);
            streams[lane] = stream;
            for (var cell = 0; cell < own.Length; cell++) counts[cell * streams.Length + lane] = own[cell];
        }
    }
}
