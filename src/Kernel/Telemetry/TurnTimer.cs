using System.Diagnostics;
using PoissonPlatform.Kernel.Time;

namespace PoissonPlatform.Kernel.Telemetry;

/// <summary>
/// Times a few turns of the clock in a row, and tells from the mechanisms' counts whose each was. So the clock's loop holds no
/// timer. A turn that only moves the time is the levels', or with none is added to the jump that it leads to.
/// </summary>
internal sealed class TurnTimer(Instruments instruments, Mechanism[] mechanisms, bool hasMotion)
{
    private const int TurnsInSample = 6;
    private readonly string[] names = Array.ConvertAll(mechanisms, Instruments.NameOf);
    private readonly long[] firings = new long[mechanisms.Length];
    private readonly long[] stamps = new long[2 * TurnsInSample];
    private readonly int[] owners = new int[TurnsInSample];
    private readonly int[] jumps = new int[TurnsInSample];
    private int turn = -1;

    public bool IsTiming => turn >= 0;

    public void Begin()
    {
        for (var m = 0; m < firings.Length; m++) firings[m] = mechanisms[m].Firings;
        turn = 0;
        stamps[0] = Stopwatch.GetTimestamp();
    }

    /// <summary>Called after each turn, until it has enough.</summary>
    public void Lap()
    {
        stamps[2 * turn + 1] = Stopwatch.GetTimestamp();
        var owner = firings.Length - 1;
        while (owner >= 0 && firings[owner] == mechanisms[owner].Firings) owner--;
        if (owner >= 0)
            (jumps[turn], firings[owner]) = ((int)(mechanisms[owner].Firings - firings[owner]), mechanisms[owner].Firings);
        owners[turn++] = owner;
        if (turn < TurnsInSample) stamps[2 * turn] = Stopwatch.GetTimestamp();
        else Stop();
    }

    /// <summary>Records the turns that are timed so far.</summary>
    public void Stop()
    {
        // The move before the first jump may have been missed.
        var (ticks, readings, isWhole) = (0L, 0, hasMotion);
        for (var i = 0; i < turn; i++)
        {
            (ticks, readings) = (ticks + stamps[2 * i + 1] - stamps[2 * i], readings + 1);
            if (owners[i] < 0) isWhole = true;
            if (owners[i] < 0 && !hasMotion) continue;
            if (owners[i] < 0) instruments.Time(Instruments.Levels, ticks, readings: readings);
            else if (isWhole || jumps[i] > 1) instruments.Time(names[owners[i]], ticks, jumps[i], readings);
            (ticks, readings, isWhole) = (0, 0, true);
        }

        turn = -1;
    }
}
