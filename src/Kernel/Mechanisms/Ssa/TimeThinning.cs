using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Lanes;
using PoissonPlatform.Kernel.Lowering;
using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Kernel.Mechanisms.Ssa;

/// <summary>
/// Bounds rates that read the time but no level. A lane holds, for each part of them that depends on the time alone, its range
/// over a window, and a bound follows from those for any state. Windows are dyadic intervals of the run, so lanes share their
/// ranges, and each lane takes the longest in which it expects few rejections.
/// </summary>
internal sealed class TimeThinning(LaneContext lanes) : Thinning(lanes.Plan.Timeline)
{
    /// <summary>A new window costs about half as much as so many candidates.</summary>
    private const double MostRejections = 96;

    /// <summary>With no end time, a window that would be longer than this goes on for ever.</summary>
    private const double Longest = 1L << 40;

    private const int MostCached = 1 << 18;

    private readonly Timeline timeline = lanes.Plan.Timeline;
    private readonly Address end = lanes.Columns.Add(), length = lanes.Columns.Add(), rejectionsLeft = lanes.Columns.Add();
    private readonly Address spread = lanes.Columns.Add(), lowest = lanes.Columns.Add();
    private readonly LaneMask expired = lanes.AddMask();

    // The parts on a tape of their own, whose cells are the time and the ends of a window.
    private readonly Tape own = new();
    private readonly OrderedDictionary<Wire, Area> parts = [];
    private readonly double[] window = new double[3];
    private Routine enclose = null!;
    private LaneRoutine judge = null!;
    private Address[] cells = [];

    // For each of some windows: its start, its end, and then the ends of each range.
    private double[] cache = [];
    private int entries;

    public override void Prepare(Func<LaneTape, SsaRates> rates)
    {
        judge = lanes.Compile(tape =>
        {
            var all = rates(tape);
            var intervals = Intervals(tape, all);
            (tape[spread], tape[lowest]) = (intervals.Of(all.Total).Width, intervals.Of(all.Lowest).Low);
        }, isLazy: true);

        var ranges = new IntervalEvaluator(new Dictionary<Wire, Enclosure> { [Cell(0)] = new(Cell(1), Cell(2)) });
        enclose =
            new Routine(own, parts.Keys.Select(ranges.Of).SelectMany(range => new[] { range.Low, range.High }).ToList(), window);
        cells = [.. parts.Values.SelectMany(range => new[] { range[0], range[1] })];
        entries = 1 << int.Log2(Math.Clamp(MostCached / (cells.Length + 2), 1, 4096));
        Array.Fill(cache = new double[entries * (cells.Length + 2)], double.NaN);
    }

    public override Wire Horizon(LaneTape tape) => tape[end];

    public override Wire Bound(LaneTape tape, SsaRates rates, LevelStep? step) => Intervals(tape, rates).Of(rates.Total).High;

    public override void Fire(LaneTape tape, Wire isRejected)
    {
        tape[rejectionsLeft] -= isRejected;
        tape.Raise(expired, tape.Now >= tape[end] | tape[rejectionsLeft] < 0);
    }

    public override void AfterRound()
    {
        if (expired.IsEmpty) return;
        expired.Trim(lanes.Live);
        foreach (var lane in expired.Take(lanes.Listed)) Renew(lane);
    }

    public override void Start(int lane)
    {
        lanes.Columns[length, lane] = Span / 4;
        Renew(lane);
    }

    public override bool Recover(int lane)
    {
        Renew(lane);
        return double.IsFinite(lanes.Columns[spread, lane]);
    }

    private Wire Cell(int index) => own.Load(new Address(index));

    private IntervalEvaluator Intervals(LaneTape tape, SsaRates rates)
    {
        var copy = new Substitution(new Dictionary<Wire, Wire> { [tape.Now] = Cell(0) }, own);
        var timeParts = new Variation(tape.Now, []).TimeParts([rates.Total, rates.Lowest]);
        return new IntervalEvaluator(timeParts.ToDictionary(part => part, part =>
        {
            if (!parts.TryGetValue(copy.Of(part), out var range)) parts[copy.Of(part)] = range = lanes.Columns.Add(2);
            var (low, high) = (tape[range[0]], tape[range[1]]);
            tape.Facts.Limit(low, tape.Facts.Range(part));
            tape.Facts.Limit(high, tape.Facts.Range(part));
            return part.Node.IsMask ? new Enclosure(low.Mask, high.Mask) : new Enclosure(low, high);
        }), tape.Facts.IsSound, part => double.IsNaN(tape.Facts.Range(part).Most));
    }

    private void Renew(int lane)
    {
        var (columns, now) = (lanes.Columns, lanes.TimeOf(lane));
        var (latest, scale) = (Instant.Latest(now), timeline.IsEndless ? 1 + now - timeline.Start : Span);
        var shortest = Math.Max(4 * Instant.Tolerance * Math.Max(Math.Abs(now), Math.Abs(timeline.Start)), 1e-30 * Span);
        (columns[end, lane], columns[rejectionsLeft, lane]) = (double.PositiveInfinity, MostRejections);
        if (latest >= timeline.End) return;

        var size = 2 * columns[length, lane];
        for (; ; size /= 2)
        {
            var k = Math.Floor((latest - timeline.Start) / size);
            if (timeline.Start + (k + 1) * size <= latest) k++;
            var from = timeline.Start + k * size;
            var to = timeline.IsEndless && size > Longest
                ? double.MaxValue
                : Math.Min(timeline.Start + (k + 1) * size, timeline.End);
            Enclose(lane, from, to);
            columns[end, lane] = to == double.MaxValue ? double.PositiveInfinity : to;
            if (columns[spread, lane] * (to - now) <= MostRejections
                && (columns[lowest, lane] >= -VaryingRates.Slack || size <= scale * ShareIfNegative))
                break;
            if (size > shortest) continue;

            // What has no bound this close to a singular point is taken as it is in the middle.
            if (!double.IsFinite(columns[spread, lane])) Enclose(lane, (now + to) / 2, (now + to) / 2);
            break;
        }

        columns[length, lane] = size;
    }

    /// <summary>Gives a lane the ranges over a window, and works out how loose they leave it.</summary>
    private void Enclose(int lane, double from, double to)
    {
        var hash = (ulong)(BitConverter.DoubleToInt64Bits(from) * 3 + BitConverter.DoubleToInt64Bits(to));
        var entry = cache.AsSpan(((int)((hash ^ hash >> 32) * 0x9E3779B97F4A7C15 >> 40) & entries - 1) * (cells.Length + 2),
            cells.Length + 2);
        if (entry[0] != from || entry[1] != to)
        {
            (entry[0], entry[1]) = (window[1], window[2]) = (from, to);
            enclose.Run().CopyTo(entry[2..]);
        }

        for (var i = 0; i < cells.Length; i++) lanes.Columns[cells[i], lane] = entry[2 + i];
        judge.RunLane(lane);
    }
}
