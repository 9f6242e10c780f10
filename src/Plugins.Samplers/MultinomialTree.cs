using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using PoissonPlatform.Plugins.Samplers.Filters;
using PoissonPlatform.Plugins.Samplers.Lanes;
using PoissonPlatform.Plugins.Samplers.Quantiles;

namespace PoissonPlatform.Plugins.Samplers;

/// <summary>
/// A multinomial as a tree of binomials. Node i splits its trials between nodes 2i and 2i + 1, and the cells are the leaves.
/// The splits of one level are independent, so they go through the filters together.
/// </summary>
[SkipLocalsInit]
internal static unsafe class MultinomialTree
{
    public const int MostCells = 256;

    /// <summary>The floats in the widest vector. A level with fewer than half as many nodes is quicker one by one.</summary>
    private const int Padding = 16;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Draw(
        ISampler sampler, IGenerator generator, ref StreamState stream, double trials, ReadOnlySpan<double> weights,
        Span<double> counts)
    {
        var cells = weights.Length;
        if (cells > MostCells)
        {
            Span<double> halves = [0, 0];
            for (var i = 0; i < cells; i++) halves[i < cells / 2 ? 0 : 1] += weights[i];
            Draw(sampler, generator, ref stream, trials, halves, halves);
            Draw(sampler, generator, ref stream, halves[0], weights[..(cells / 2)], counts);
            Draw(sampler, generator, ref stream, halves[1], weights[(cells / 2)..], counts[(cells / 2)..]);
            return;
        }

        // A node holds its weight until its parent is split, and then its trials.
        Span<double> tree = stackalloc double[2 * MostCells];
        Weigh(weights, tree);
        tree[1] = trials;
        for (var first = 1; first < cells; first *= 2)
            Split(sampler, generator, ref stream, tree, first, Math.Min(first, cells - first));
        tree.Slice(cells, cells).CopyTo(counts);
    }

    /// <summary>Gives each node the weight of the cells under it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Weigh(ReadOnlySpan<double> weights, Span<double> tree)
    {
        weights.CopyTo(tree[weights.Length..]);
        for (var i = weights.Length - 1; i > 0; i--) tree[i] = tree[2 * i] + tree[2 * i + 1];
    }

    /// <summary>The chance of a node's lighter side. Counting that side keeps the digits of a tiny weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double LighterShare(double left, double right) =>
        left + right > 0 ? double.MinNative(left, right) / (left + right) : 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Split(
        ISampler sampler, IGenerator generator, ref StreamState stream, Span<double> tree, int first, int nodes)
    {
        const int Row = MostCells / 2;
        var rows = stackalloc double[4 * Row];
        var level = new Cells(rows, rows + Row, rows + 2 * Row, rows + 3 * Row, nodes + Padding - 1 & -Padding);
        var children = tree.Slice(2 * first, 2 * nodes);
        generator.Uniforms(ref stream, new(level.Uniforms, nodes));
        for (var i = 0; i < nodes; i++)
        {
            level.Trials[i] = tree[first + i];
            level.Means[i] = level.Trials[i] * LighterShare(children[2 * i], children[2 * i + 1]);
        }

        if (2 * nodes < Padding || !Vector.IsHardwareAccelerated)
        {
            for (var i = 0; i < nodes; i++)
                level.Counts[i] = CountQuantile.Of(level.Uniforms[i], sampler.InRange(level.Means[i]), level.Trials[i]);
        }
        else
        {
            for (nint i = nodes; i < level.Length; i++) (level.Uniforms[i], level.Means[i], level.Trials[i]) = (0.5, 0, 0);
            if (Vector512.IsHardwareAccelerated) FilterCascade<Lanes512<float>, Lanes512<double>>.Quantiles(sampler, level);
            else FilterCascade<NativeLanes<float>, NativeLanes<double>>.Quantiles(sampler, level);
        }

        for (var i = 0; i < nodes; i++)
        {
            var lighter = 2 * i + Unsafe.BitCast<bool, byte>(children[2 * i + 1] < children[2 * i]);
            (children[lighter], children[lighter ^ 1]) = (level.Counts[i], level.Trials[i] - level.Counts[i]);
        }
    }
}
