using System.Runtime.CompilerServices;

namespace PoissonPlatform.Plugins.Delays;

/// <summary>Finds a member by its rank, in one column of a table of whole numbers.</summary>
internal static unsafe class Ranks
{
    /// <summary>The rank of a member chosen at random.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Draw(double total, RandomStream stream) =>
        double.MinNative(Math.Floor(stream.Uniform() * total), total - 1);

    /// <summary>The cell that holds the member; or null, with the column's total taken from the rank.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double* Find(double* cell, nint stride, nint rows, ref double rank)
    {
        var left = rank;
        for (; rows >= 4; rows -= 4, cell += 4 * stride)
        {
            double one = *cell, two = one + cell[stride], three = two + cell[2 * stride], four = three + cell[3 * stride];
            if (left < four) return cell + stride * (Bit(left >= one) + Bit(left >= two) + Bit(left >= three));
            left -= four;
        }

        for (; rows > 0; rows--, cell += stride)
        {
            if (left < *cell) return cell;
            left -= *cell;
        }

        rank = left;
        return null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Bit(bool condition) => Unsafe.BitCast<bool, byte>(condition);
}
