using PoissonPlatform.Kernel.Expressions;

namespace PoissonPlatform.Kernel.Blocks;

/// <summary>
/// Some columns side by side, one vector of each in turn. The lanes in use are then one span, for one call to a sampler.
/// </summary>
internal readonly record struct Area(int Offset, int Count, int Width)
{
    public Address this[int column] => new(Offset + column * Width, Count * Width);
}

/// <summary>A block's memory: a number for each lane in each column, aligned to cache lines.</summary>
internal sealed class Columns(int width, int vectors)
{
    private const int Line = AlignedDoubles.Line;
    private readonly List<Area> areas = [];
    private readonly int shift = int.Log2(width);
    private AlignedDoubles memory;
    private int length;

    public Span<double> All => memory.All;

    public ref double this[Address cell, int lane] =>
        ref memory[cell.Offset + (lane >> shift) * cell.Stride + (lane & (width - 1))];

    public Area Add(int count)
    {
        areas.Add(new Area(length, count, width));
        length += (count * width * vectors + Line - 1) / Line * Line;
        return areas[^1];
    }

    /// <summary>Called once, when every area is known.</summary>
    public void Allocate() => memory = new AlignedDoubles(length);

    /// <summary>An area's first few vectors.</summary>
    public Span<double> Span(Area area, int used) => memory.Span(area.Offset, area.Count * width * used);

    public void Copy(int from, int to)
    {
        foreach (var area in areas)
        {
            for (var column = 0; column < area.Count; column++) this[area[column], to] = this[area[column], from];
        }
    }
}
