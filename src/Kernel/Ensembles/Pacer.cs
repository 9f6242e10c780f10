using System.Diagnostics;

namespace PoissonPlatform.Kernel.Ensembles;

/// <summary>
/// Finds how many turns make about a millisecond, so that a loop can look up that often without reading a timer.
/// </summary>
internal sealed class Pacer
{
    private const long MostTurns = 1 << 16;
    private long stride = 2;
    private long lastLook;
    private uint jitter;

    /// <summary>The turns until the next look. They vary, so that looks do not keep in step with a cycle in the model.</summary>
    public long Next()
    {
        var (before, now) = (lastLook, lastLook = Stopwatch.GetTimestamp());
        var wanted = stride * Stopwatch.Frequency / 1000 / Math.Max(now - before, 1);
        stride = Math.Clamp(wanted, Math.Max(stride / 4, 1), Math.Min(2 * stride, MostTurns));
        jitter = jitter * 1664525 + 1013904223;
        return stride + (jitter >> 16) % (stride / 4 + 1);
    }
}
