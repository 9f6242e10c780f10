using System.Runtime.CompilerServices;
using PoissonPlatform.Kernel.Expressions;

namespace PoissonPlatform.Kernel.Lanes;

/// <summary>Draws one number, or two, from each of a column of streams.</summary>
internal delegate void ColumnDraw(StreamColumn streams, Span<double> first, Span<double> second);

/// <summary>
/// Random numbers that wait in columns until a routine uses them. Only the lanes that did are given new ones, so a lane's
/// stream does not depend on what the others do.
/// </summary>
internal sealed class DrawnAhead(LaneContext lanes, string key, ColumnDraw draw)
{
    private readonly LaneStreams streams = new(lanes, key);
    private readonly int[] listed = new int[lanes.Capacity];
    private readonly ulong[] a = new ulong[lanes.Capacity], b = new ulong[lanes.Capacity];
    private readonly double[] memory = new double[lanes.Capacity];
    private readonly double[] first = new double[lanes.Capacity], second = new double[lanes.Capacity];

    public Address First { get; } = lanes.Columns.Add();

    public Address Second { get; } = lanes.Columns.Add();

    /// <summary>The lanes whose numbers are used up.</summary>
    public LaneMask Used { get; } = lanes.AddMask();

    public void Start(int lane) => DrawApart([lane]);

    /// <summary>Replaces the numbers that are used up, and says in how many lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Renew()
    {
        Used.Trim(lanes.Live);
        var count = Used.Count();
        if (2 * count <= lanes.Live)
        {
            if (count > 0) DrawApart(Used.Take(listed));
            return count;
        }

        // It is quicker to draw for all, and put back the rest.
        var all = streams.First(lanes.LiveVectors);
        ReadOnlySpan<int> rest = [];
        if (count == lanes.Live) Used.Clear();
        else
        {
            Used.Invert(lanes.Live);
            Gather(rest = Used.Take(listed));
        }

        draw(all, lanes.Columns.Span(First, all.Length), lanes.Columns.Span(Second, all.Length));
        if (!rest.IsEmpty) Scatter(rest);
        return count;
    }

    private void DrawApart(ReadOnlySpan<int> some)
    {
        Gather(some);
        var gathered = new StreamColumn(lanes.Template.Streams.Generator, a, b, memory).Slice(0, some.Length);
        draw(gathered, first.AsSpan(0, some.Length), second.AsSpan(0, some.Length));
        Scatter(some);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(ReadOnlySpan<int> some)
    {
        var all = streams.First(lanes.Vectors);
        Span<double> x = lanes.Columns.Span(First, all.Length), y = lanes.Columns.Span(Second, all.Length);
        for (var i = 0; i < some.Length; i++)
        {
            var lane = some[i];
            (a[i], b[i], memory[i], first[i], second[i]) = (all.A[lane], all.B[lane], all.Memory[lane], x[lane], y[lane]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scatter(ReadOnlySpan<int> some)
    {
        var all = streams.First(lanes.Vectors);
        Span<double> x = lanes.Columns.Span(First, all.Length), y = lanes.Columns.Span(Second, all.Length);
        for (var i = 0; i < some.Length; i++)
        {
            var lane = some[i];
            (all.A[lane], all.B[lane], all.Memory[lane], x[lane], y[lane]) = (a[i], b[i], memory[i], first[i], second[i]);
        }
    }
}
