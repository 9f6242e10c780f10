using System.Runtime.CompilerServices;

namespace PoissonPlatform.Kernel.Mechanisms.Queues;

/// <summary>A queue that lies on no circle. Its arrivals are all known before it is swept, so it takes them in runs.</summary>
internal sealed class Feed(SweptStation station, TimeList[] inlets) : ISection
{
    private double[] merged = [];
    private double[] spare = [];

    public double Sweep(double horizon)
    {
        foreach (var inlet in inlets)
        {
            if (inlet.Count > 2 * ISection.Budget) horizon = Math.Min(horizon, inlet.Items[2 * ISection.Budget]);
        }

        ReadOnlySpan<double> arrivals = [];
        foreach (var inlet in inlets)
        {
            if (inlet.First > horizon) continue;
            var more = inlet.Items[..inlet.CountUpTo(horizon)];
            arrivals = arrivals.IsEmpty ? more : Merge(arrivals, more);
            inlet.Drop(more.Length);
        }

        station.Arrive(arrivals);
        return horizon;
    }

    // It works from both ends at once, because each step must wait for the one before.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Merge(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> all)
    {
        var (i, j, m, n) = (0, 0, a.Length - 1, b.Length - 1);
        while (i < m && j < n)
        {
            (all[i + j], all[m + n + 1]) = (double.MinNative(a[i], b[j]), double.MaxNative(a[m], b[n]));
            int isFirst = Unsafe.BitCast<bool, byte>(a[i] <= b[j]), isLast = Unsafe.BitCast<bool, byte>(a[m] > b[n]);
            (i, j, m, n) = (i + isFirst, j + 1 - isFirst, m - isLast, n - 1 + isLast);
        }

        while (i <= m || j <= n) all[i + j] = j > n || (i <= m && a[i] <= b[j]) ? a[i++] : b[j++];
    }

    private Span<double> Merge(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        (merged, spare) = (spare.Length < a.Length + b.Length ? new double[2 * (a.Length + b.Length)] : spare, merged);
        Merge(a, b, merged);
        return merged.AsSpan(0, a.Length + b.Length);
    }
}
