namespace PoissonPlatform.Kernel.Expressions;

/// <summary>
/// A routine's own memory, in rows of one vector: each constant, then room for a call's arguments, then values set aside.
/// </summary>
/// <param name="Width">The lanes in a vector.</param>
/// <param name="Constants">The number of constants.</param>
/// <param name="MostArguments">The most that any call takes.</param>
/// <param name="SpareRows">The most values that are set aside at once.</param>
/// <param name="IsKeptByVector">Whether those outlive a loop, so that each vector needs its own.</param>
internal sealed record PoolLayout(int Width, int Constants, int MostArguments, int SpareRows, bool IsKeptByVector)
{
    public int Arguments => Constants * Width;

    public Address Spare(int row) =>
        new(Arguments + (2 * MostArguments + 2 + row) * Width, IsKeptByVector ? SpareRows * Width : 0);

    public int Length(int vectors) => Spare(IsKeptByVector ? SpareRows * vectors : SpareRows).Offset;

    public void Fill(Span<double> pool, List<double> constants)
    {
        for (var i = 0; i < Constants; i++) pool.Slice(i * Width, Width).Fill(constants[i]);
    }
}
