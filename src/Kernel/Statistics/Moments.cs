using System.Numerics;
using System.Runtime.CompilerServices;

namespace PoissonPlatform.Kernel.Statistics;

/// <summary>The sum and the sum of squares of each value in a row.</summary>
internal sealed class Moments(int length)
{
    private const int LargestBatched = 1 << 20, BatchRows = 1 << 12;

    private readonly Sums sums = new(length), squares = new(length);
    private double[]? recent;
    private int recentRows;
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

    // Whole numbers up to 2^20 and their squares add exactly as doubles for 2^12 rows, and doubles add a vector at a time.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<double> row)
    {
        if (recentRows == BatchRows) Settle();
        recentRows++;
        var sum = (recent ??= new double[2 * length]).AsSpan(0, length);
        var square = recent.AsSpan(length);
        var (i, width) = (0, Vector<double>.Count);
        for (; i <= row.Length - width; i += width)
        {
            var x = new Vector<double>(row[i..]);
            var small =
                Vector.Equals(x, Vector.Floor(x)) & Vector.LessThanOrEqual(Vector.Abs(x), new Vector<double>(LargestBatched));
            x &= Vector.AsVectorDouble(small);
            (new Vector<double>(sum[i..]) + x).CopyTo(sum[i..]);
            (new Vector<double>(square[i..]) + x * x).CopyTo(square[i..]);
            if (small == Vector<long>.AllBitsSet) continue;
            for (var lane = i; lane < i + width; lane++)
            {
                if (!IsBatched(row[lane])) AddAlone(lane, row[lane]);
            }
        }

        for (; i < row.Length; i++)
        {
            if (IsBatched(row[i])) (sum[i], square[i]) = (sum[i] + row[i], square[i] + row[i] * row[i]);
            else AddAlone(i, row[i]);
        }
    }

    public void Merge(Moments other)
    {
        other.Settle();
        sums.Merge(other.sums);
        squares.Merge(other.squares);
        for (var i = 0; i < other.notFinite?.Length; i++) Marks[i] |= other.notFinite[i];
    }

    public bool IsFinite(int i) => notFinite is null || notFinite[i] == NotFinite.None;

    public Dyadic Sum(int i)
    {
        Settle();
        return sums[i];
    }

    /// <summary>The count times the sum of squared deviations from the mean.</summary>
    public Dyadic Scatter(int i, long count)
    {
        var sum = Sum(i);
        return count * squares[i] - sum * sum;
    }

    public double Mean(int i, long count) => notFinite?[i] switch
    {
        NotFinite.Above => double.PositiveInfinity,
        NotFinite.Below => double.NegativeInfinity,
        NotFinite.Undefined => double.NaN,
        _ => count == 0 ? double.NaN : Dyadic.Ratio(Sum(i), count),
    };

    public double Sd(int i, long count) =>
        count == 1 ? 0
        : count == 0 || !IsFinite(i) ? double.NaN
        : Dyadic.RootOfRatio(Scatter(i, count), (Dyadic)count * (count - 1));

    public void Write(BinaryWriter writer)
    {
        Settle();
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsBatched(double value) => value == Math.Floor(value) && Math.Abs(value) <= LargestBatched;

    private void Settle()
    {
        if (recentRows == 0) return;
        for (var i = 0; i < length; i++)
        {
            if (recent![length + i] == 0) continue;
            sums.Whole[i] += (long)recent[i];
            squares.Whole[i] += (long)recent[length + i];
        }

        Array.Clear(recent!);
        recentRows = 0;
    }

    private void AddAlone(int i, double value)
    {
        if (Sums.IsSmallWhole(value, out var whole))
        {
            sums.Whole[i] += whole;
            squares.Whole[i] += whole * whole;
        }
        else if (double.IsFinite(value))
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
