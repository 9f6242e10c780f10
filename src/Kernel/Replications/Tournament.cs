using System.Runtime.CompilerServices;
using PoissonPlatform.Kernel.Persistence;

namespace PoissonPlatform.Kernel.Replications;

/// <summary>Finds the earliest of a fixed set of times. Changing one costs at most the logarithm of their number.</summary>
internal sealed class Tournament
{
    private readonly double[] times;
    private readonly int[] winners;

    public Tournament(int count)
    {
        times = new double[System.Numerics.BitOperations.RoundUpToPowerOf2((uint)count)];
        winners = new int[2 * times.Length];
        Clear();
    }

    /// <summary>The item with the earliest time, and of equal ones the first.</summary>
    public int Earliest => winners[1];

    public double Least => times[winners[1]];

    public double this[int item]
    {
        get => times[item];
        set
        {
            if (times[item] == value) return;
            times[item] = value;
            for (var match = (times.Length + item) / 2; match > 0; match /= 2)
            {
                var (a, b) = (winners[2 * match], winners[2 * match + 1]);
                var winner = a + (-Unsafe.BitCast<bool, byte>(times[b] < times[a]) & (b - a));
                if (winner == winners[match] && winner != item) return;
                winners[match] = winner;
            }
        }
    }

    /// <summary>Makes every time infinite.</summary>
    public void Clear()
    {
        Array.Fill(times, double.PositiveInfinity);
        for (var match = winners.Length - 1; match > 0; match--)
            winners[match] = match >= times.Length ? match - times.Length : winners[2 * match];
    }

    public void SaveOrRestore(Snapshot snapshot)
    {
        snapshot.SaveOrRestore(times);
        snapshot.SaveOrRestore(winners);
    }
}
