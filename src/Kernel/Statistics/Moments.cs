using System.Runtime.CompilerServices;

namespace PoissonPlatform.Kernel.Statistics;

/// <summary>The sum and the sum of squares of each value in a row.</summary>
internal sealed class Moments(int length)
{
    private readonly Sums sums = new(length), squares = new(length);
    private NotFinite[]? notFinite;

    [Flags]
    private enum NotFinite : byte
    {
        None = 0,
        Above = 1,
        Below = 2,
        Undefined = Above | Below,
    }

    private NotFinite[] Marks => notFinite ??= new NotFinite[length];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<double> row)
    {
        for (var i = 0; i < row.Length; i++)
        {
            if (Sums.IsSmallWhole(row[i], out var whole))
            {
                sums.Whole[i] += whole;
                squares.Whole[i] += whole * whole;
            }
            else
            {
                AddReal(i, row[i]);
            }
        }
    }

    public void Merge(Moments other)
    {
        sums.Merge(other.sums);
        squares.Merge(other.squares);
        for (var i = 0; i < other.notFinite?.Length; i++) Marks[i] |= other.notFinite[i];
    }

    public bool IsFinite(int i) => notFinite is null || notFinite[i] == NotFinite.None;

    public Dyadic Sum(int i) => sums[i];

    /// <summary>The count times the sum of squared deviations from the mean.</summary>
    public Dyadic Scatter(int i, long count)
    {
        var sum = sums[i];
        return count * squares[i] - sum * sum;
    }

    public double Mean(int i, long count) => notFinite?[i] switch
    {
        NotFinite.Above => double.PositiveInfinity,
        NotFinite.Below => double.NegativeInfinity,
        NotFinite.Undefined => double.NaN,
        _ => count == 0 ? double.NaN : Dyadic.Ratio(sums[i], count),
    };

    public double Sd(int i, long count) =>
        count == 1 ? 0 : count == 0 || !IsFinite(i) ? double.NaN : Dyadic.RootOfRatio(Scatter(i, count), (Dyadic)count * (count - 1));

    public void Write(BinaryWriter writer)
    {
        sums.Write(writer);
        squares.Write(writer);
        writer.Write(notFinite is not null);
        foreach (var mark in notFinite ?? []) writer.Write((byte)mark);
    }

    public void Read(BinaryReader reader)
    {
        sums.Read(reader);
        squares.Read(reader);
        foreach (ref var mark in (reader.ReadBoolean() ? Marks : []).AsSpan()) mark = (NotFinite)reader.ReadCount(3);
    }

    private void AddReal(int i, double value)
    {
        if (double.IsFinite(value))
        {
            sums.Real[i].Add(value, 1);
            squares.Real[i].Add(value, value);
        }
        else
        {
            Marks[i] |= value > 0 ? NotFinite.Above : value < 0 ? NotFinite.Below : NotFinite.Undefined;
        }
    }
}
