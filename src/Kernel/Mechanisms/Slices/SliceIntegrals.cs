using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Kernel.Mechanisms.Slices;

/// <summary>
/// Integrates functions of the time over each slice, once for all lanes. A slice is cut into pieces on which three-point Gauss
/// quadrature is accurate: no switch flips in one, bounds show that it hides no peak, and Lobatto's rule agrees.
/// </summary>
internal sealed class SliceIntegrals
{
    private const double Tolerance = 1e-9;
    private const int MostPieces = 100_000, MostCached = 1 << 21;

    private static readonly double[] Lobatto = [0.5 - Math.Sqrt(0.05), 0.5 + Math.Sqrt(0.05)];

    private readonly Timeline timeline;
    private readonly Routine functions, tests;

    // The time, and the ends of a piece.
    private readonly double[] times = new double[3];
    private readonly double[][] samples;
    private readonly double[] floors, sizes;

    // The slices that are known, each at its number modulo their length.
    private readonly double[] numbers, means;
    private readonly double[]?[] breaks;

    /// <param name="timeline">The slices.</param>
    /// <param name="time">Cell 0 of the functions' tape.</param>
    /// <param name="parts">The functions.</param>
    public SliceIntegrals(Timeline timeline, Wire time, Wire[] parts)
    {
        var (from, to) = (time.Tape.Load(new Address(1)), time.Tape.Load(new Address(2)));
        var intervals = new IntervalEvaluator(new Dictionary<Wire, Enclosure> { [time] = new(from, to) });
        var isResolved =
            Resolution.Holds(parts, new Dictionary<Wire, (Wire, Wire, Enclosure)> { [time] = (from, to, new(from, to)) });
        (this.timeline, functions) = (timeline, new Routine(time.Tape, parts, times));
        tests = new Routine(time.Tape, [new Variation(time, []).KeepsSwitches(parts, intervals), isResolved], times);
        samples = [.. Enumerable.Range(0, 7).Select(_ => new double[parts.Length])];
        (floors, sizes) = (new double[parts.Length], new double[parts.Length]);

        var entries = (int)System.Numerics.BitOperations.RoundUpToPowerOf2(
            (uint)Math.Min(timeline.SliceCount + 2, Math.Clamp(MostCached / Math.Max(parts.Length, 1), 64, 1 << 16)));
        (numbers, means, breaks) = (new double[entries], new double[entries * parts.Length], new double[entries][]);
        Array.Fill(numbers, double.NaN);

        // Far below the size that a function has elsewhere in the run, its digits are not worth short pieces.
        var span = timeline.IsEndless ? 1000 * timeline.Step!.Value : timeline.End - timeline.Start;
        for (var i = 1; i <= 256; i++) Enlarge(floors, Sample(0, timeline.Start + span * (i * 0.6180339887 % 1)), Tolerance);
    }

    /// <summary>Where Gauss's rule samples the unit interval.</summary>
    public static ImmutableArray<double> Nodes { get; } = [0.5 - Math.Sqrt(0.15), 0.5, 0.5 + Math.Sqrt(0.15)];

    /// <summary>Gauss's rule, in a form that is exact for a constant.</summary>
    public static Wire Mean(Wire first, Wire middle, Wire last) => middle + (first - middle + (last - middle)) * (5.0 / 18);

    /// <summary>The mean of each function over the slice that follows so many others.</summary>
    public ReadOnlySpan<double> Means(double slice) => means.AsSpan(Find(slice) * sizes.Length, sizes.Length);

    /// <summary>The first end of a piece within a slice that is after a time, or infinity.</summary>
    public double NextBreak(double slice, double time) =>
        breaks[Find(slice)] is { } ends && Array.BinarySearch(ends, time) is var at && (at < 0 ? ~at : at + 1) is var next
            && next < ends.Length
            ? ends[next]
            : double.PositiveInfinity;

    private static void Enlarge(double[] sizes, double[] values, double factor = 1)
    {
        for (var i = 0; i < sizes.Length; i++)
        {
            if (double.IsFinite(values[i])) sizes[i] = Math.Max(sizes[i], factor * Math.Abs(values[i]));
        }
    }

    private int Find(double slice)
    {
        var entry = (int)((long)slice & (numbers.Length - 1));
        if (numbers[entry] == slice) return entry;
        var row = means.AsSpan(entry * sizes.Length, sizes.Length);
        row.Clear();
        breaks[entry] = slice < timeline.SliceCount
            ? Integrate(timeline.SliceEnd(slice), timeline.SliceEnd(slice + 1), row)
            : null;
        numbers[entry] = slice;
        return entry;
    }

    private double[]? Integrate(double start, double end, Span<double> row)
    {
        List<double>? ends = null;
        var shortest = Math.Max(1e-15 * (end - start), Instant.Tolerance * Math.Max(Math.Abs(start), Math.Abs(end)));
        floors.CopyTo(sizes, 0);
        for (double from = start, wall = start, length = 0; from < end;)
        {
            if (from >= wall) (wall, length) = (NextSwitch(from, end, shortest, (end - start) / 1024), end - start);
            var to = Math.Min(from + length, wall);
            if (!IsAccurate(from, to, end - start) && to - from > 2 * shortest)
            {
                length = (to - from) / 2;
                continue;
            }

            for (var i = 0; i < row.Length; i++) row[i] += Gauss(i) * ((to - from) / (end - start));
            (from, length) = (to, 2 * (to - from));
            if (to < end) (ends ??= []).Add(to);
            if (ends?.Count > MostPieces)
            {
                throw new ModelException($"A function of the time in a sliced rate changes too often to integrate: the step from "
                    + $"{Site.Show(start)} needs over {MostPieces} pieces. Use a shorter step.");
            }
        }

        return ends?.ToArray();
    }

    /// <summary>The latest time up to which no switch flips; or a little further, if bounds cannot tell.</summary>
    private double NextSwitch(double from, double end, double shortest, double further)
    {
        if (Test(from, end)[0] != 0) return end;
        var (low, high) = (from, end);
        while (high - low > shortest / 8 && (low + high) / 2 is var middle && middle > low && middle < high)
        {
            if (Test(from, middle)[0] != 0) low = middle;
            else high = middle;
        }

        return high - from <= 2 * shortest ? Math.Min(from + further, end) : end - high <= shortest ? end : high;
    }

    /// <summary>Samples a piece, and says whether Gauss's rule will do for it.</summary>
    private bool IsAccurate(double from, double to, double whole)
    {
        for (var k = 0; k < Nodes.Length; k++) Enlarge(sizes, Sample(k, from + (to - from) * Nodes[k]));
        var isAccurate = Test(from, to)[1] != 0;
        (double first, double last) = (times[1], times[2]);
        for (var k = 0; k < Lobatto.Length; k++) Sample(3 + k, from + (to - from) * Lobatto[k]);
        Sample(5, first);
        Sample(6, last);
        for (var i = 0; i < sizes.Length; i++)
        {
            // The flow that reads it words the error.
            if (!double.IsFinite(Gauss(i))) return true;
            var lobatto = (5 * (samples[3][i] + samples[4][i]) + samples[5][i] + samples[6][i]) / 12;
            isAccurate &= Math.Abs(lobatto - Gauss(i)) * (to - from) <= Tolerance * sizes[i] * whole;
        }

        return isAccurate;
    }

    private double Gauss(int i) => samples[1][i] + (samples[0][i] - samples[1][i] + (samples[2][i] - samples[1][i])) * (5.0 / 18);

    private double[] Sample(int k, double time)
    {
        times[0] = time;
        functions.Run().CopyTo(samples[k], 0);
        return samples[k];
    }

    /// <summary>Whether the inside of a piece keeps its switches, and whether it hides no peak.</summary>
    private double[] Test(double from, double to)
    {
        var inset =
            Math.Min((to - from) / 4, Math.Max(Instant.Tolerance * Math.Max(Math.Abs(from), Math.Abs(to)), 1e-15 * (to - from)));
        (times[1], times[2]) = (from + inset, to - inset);
        return tests.Run();
    }
}
