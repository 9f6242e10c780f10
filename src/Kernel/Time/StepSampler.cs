using System.Diagnostics;
using PoissonPlatform.Kernel.Lanes;
using PoissonPlatform.Kernel.Mechanisms.Events;
using PoissonPlatform.Kernel.Mechanisms.Ssa;
using PoissonPlatform.Kernel.Telemetry;

namespace PoissonPlatform.Kernel.Time;

/// <summary>Times a few steps of a block now and then, and hands its mechanisms' counts to the instruments.</summary>
internal sealed class StepSampler(Block block, Instruments instruments)
{
    private const int StepsInSample = 3;

    // A round is one loop, so its time is shared between the mechanisms that do their work in it.
    private readonly string[] inRound =
    [
        .. block.Mechanisms.Where(mechanism => mechanism is DirectMethod or Timers).Select(mechanism => mechanism.Name),
        .. block.Motion is null ? [] : (string[])[Instruments.Levels],
    ];

    private int left;
    private uint turn;
    private WorkDone moves;

    public bool IsTiming => left > 0;

    public void Begin()
    {
        left = StepsInSample;
        if (block.Lanes.Live > 0) block.Lanes[(int)(turn++ % block.Lanes.Live)].Calendar.Sample();
    }

    /// <param name="began">When the round began, or 0 if it is not timed.</param>
    public void EndRound(long began)
    {
        if (block.Motion is not null) moves.Steps += block.Lanes.Live;
        if (began == 0 || inRound.Length == 0) return;
        var ticks = Stopwatch.GetTimestamp() - began;
        foreach (var name in inRound) instruments.Time(name, ticks, block.Lanes.Live * inRound.Length);
        left--;
    }

    /// <summary>Times one mechanism's part in a slice, and gives the time at which the next begins.</summary>
    public long TimeSlice(LaneMechanism mechanism, long began)
    {
        instruments.Time(mechanism.Name, Stopwatch.GetTimestamp() - began, block.Lanes.Live);
        left--;
        return Stopwatch.GetTimestamp();
    }

    public void Flush()
    {
        foreach (var mechanism in block.Mechanisms) instruments.Count(mechanism.Name, ref mechanism.Done);
        foreach (var calendar in block.Lanes.Calendars) calendar.Flush(instruments);
        instruments.Count(Instruments.Levels, ref moves);
    }
}
