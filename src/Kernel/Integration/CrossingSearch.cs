using PoissonPlatform.Kernel.Persistence;

namespace PoissonPlatform.Kernel.Integration;

/// <summary>Quantities that can be measured at any time within the last step.</summary>
internal interface IWatched
{
    void Measure(double time, Span<double> values);
}

/// <summary>
/// Finds the first time at which a quantity leaves its bounds. A change of sign between a step's ends would miss a quantity
/// that goes out and comes back, so each is fitted by quartics, over windows short enough to fit, and tried at their turns.
/// </summary>
internal sealed class CrossingSearch(IWatched watched, int count, ResolutionCheck? resolvedUntil = null)
{
    // Five points for the fit, then two to check it, which no period divides evenly with the rest.
    private static readonly double[] Places = [0, 0.25, 0.5, 0.75, 1, 0.1180339887, 0.8660254038];

    private readonly double[][] samples = [.. Places.Select(_ => new double[count])];
    private readonly double[] noise = new double[count], trial = new double[count];
    private readonly double[] inside = new double[count], outside = new double[count];
    private double window;

    public Bounds[] Allowed { get; } = new Bounds[count];

    /// <summary>For each quantity, the height above which a local maximum also ends the search. Infinite by default.</summary>
    public double[] Records { get; } = [.. Enumerable.Repeat(double.PositiveInfinity, count)];

    /// <summary>The quantities just before the time that was last found.</summary>
    public ReadOnlySpan<double> Before => inside;

    /// <summary>The quantities at the time that was last found.</summary>
    public ReadOnlySpan<double> After => outside;

    /// <summary>Starts a replication.</summary>
    public void Begin()
    {
        window = 1e-3;
        Array.Clear(noise);
    }

    /// <summary>
    /// The earliest double in (start, end] at which some quantity is outside its bounds or sets a record; or infinity.
    /// </summary>
    public double First(double start, double end)
    {
        for (var k = 0; k < count; k++) noise[k] *= 0.9;
        var shortest = Math.Max(1e-9 * Math.Min(window, end - start), 256 * Tolerance.Rounding * Math.Abs(end));
        watched.Measure(start, samples[0]);
        if (end - start <= window && Resolved(start, end) == end && StaysFarInside(start, end)) return double.PositiveInfinity;
        for (var failures = 0.0; start < end;)
        {
            window = Math.Max(window, shortest);
            var stop = Math.Min(end, start + window);
            if (Resolved(start, stop) is var resolved && resolved < stop) (stop, window) = (resolved, resolved - start);
            for (var i = 1; i < Places.Length; i++) watched.Measure(TimeAt(start, stop, Places[i]), samples[i]);
            if (!Fits(Math.Min(window, stop - start) <= shortest ? double.PositiveInfinity : 1e-14 * failures * failures))
            {
                failures++;
                window = (stop - start) / 4;
                continue;
            }

            if (FirstOutside(start, stop) is var found && found <= stop)
                return FirstToLeave(outside) < 0 ? found : Narrow(start, found);
            if (stop < end) window *= 2.3;
            samples[4].CopyTo(samples[0].AsSpan());
            start = stop;
        }

        return double.PositiveInfinity;
    }

    public void SaveOrRestore(Snapshot snapshot)
    {
        window = snapshot.SaveOrRestore(window);
        snapshot.SaveOrRestore(noise);
    }

    private static double TimeAt(double start, double stop, double place) =>
        place == 1 ? stop : Math.Min(stop, start + place * (stop - start));

    private double Resolved(double start, double stop) => resolvedUntil?.Invoke(start, stop) ?? stop;

    // Between the jumps of a hybrid model most quantities barely move, which three points are enough to show.
    private bool StaysFarInside(double start, double end)
    {
        watched.Measure(start + 0.381966 * (end - start), samples[2]);
        watched.Measure(end, samples[4]);
        for (var k = 0; k < count; k++)
        {
            var (first, middle, last) = (samples[0][k], samples[2][k], samples[4][k]);
            var room = Math.Min(Allowed[k].Depth(middle), Records[k] - middle);
            if (!(20 * (Math.Abs(middle - first) + Math.Abs(last - middle)) < room)) return false;
        }

        return true;
    }

    private Quartic Fit(int k) => Quartic.Through(samples[0][k], samples[1][k], samples[2][k], samples[3][k], samples[4][k]);

    // A misfit that shorter windows keep failing to cure is rounding or a jump, and is forgiven for a while.
    private bool Fits(double forgivable)
    {
        for (var k = 0; k < count; k++)
        {
            var fit = Fit(k);
            var misfit = Math.Max(Math.Abs(fit.At(Places[5]) - samples[5][k]), Math.Abs(fit.At(Places[6]) - samples[6][k]));
            if (!(misfit > noise[k]) || IsHarmless(misfit, fit, k)) continue;
            if (misfit > forgivable) return false;
            noise[k] = 4 * misfit;
        }

        return true;
    }

    private bool IsHarmless(double misfit, Quartic fit, int k)
    {
        var (least, most) = (fit.C0, fit.C0);
        foreach (var sample in samples) (least, most) = (Math.Min(least, sample[k]), Math.Max(most, sample[k]));
        var depth = Math.Min(Allowed[k].Depth(least), Allowed[k].Depth(most));
        if (misfit > 1e-3 * Math.Max(most - least, double.IsFinite(depth) ? 1e-3 * depth
            : 1e-3 * Math.Abs(most)) + 1e-14 * Math.Abs(fit.C0)) return false;
        if (Math.Min(depth, Records[k] - most) > 2 * (most - least)) return true;
        Span<double> turns = stackalloc double[3];
        foreach (var turn in turns[..fit.Turns(turns)])
        {
            var value = fit.At(turn);
            if (Math.Abs(Allowed[k].Depth(value)) < 4 * misfit) return false;
            if (value + 4 * misfit > Records[k] && misfit > 1e-10 * Math.Abs(value)) return false;
        }

        return true;
    }

    // The earliest sample or turn at which something is outside, or sets a record. Its values are left in `outside`.
    private double FirstOutside(double start, double stop)
    {
        var found = double.PositiveInfinity;
        for (var i = 1; i < Places.Length; i++) Consider(TimeAt(start, stop, Places[i]), samples[i], ref found);
        Span<double> turns = stackalloc double[3];
        for (var k = 0; k < count; k++)
        {
            var fit = Fit(k);
            if (!(Math.Min(Allowed[k].Depth(fit.C0), Records[k] - fit.C0) <= fit.Swing)) continue;
            foreach (var turn in turns[..fit.Turns(turns)])
            {
                var time = TimeAt(start, stop, turn);
                var isRecord = fit.At(turn) > Records[k] + 1e-12 * Math.Abs(Records[k]) && fit.CurvesDown(turn);
                if (time <= start || time >= found || (!isRecord && Allowed[k].Holds(fit.At(turn)))) continue;
                watched.Measure(time, trial);
                Consider(time, trial, ref found, isRecord);
            }
        }

        return found;
    }

    private void Consider(double time, double[] values, ref double found, bool isRecord = false)
    {
        if (time >= found || (!isRecord && FirstToLeave(values) < 0)) return;
        found = time;
        values.CopyTo(outside.AsSpan());
    }

    private int FirstToLeave(double[] values)
    {
        for (var k = 0; k < count; k++)
            if (!Allowed[k].Holds(values[k])) return k;
        return -1;
    }

    // The Illinois method down to neighbouring doubles. Bisection takes over whenever three tries have not halved the
    // bracket, as at a flat root.
    private double Narrow(double low, double high)
    {
        samples[0].CopyTo(inside.AsSpan());
        var (finest, width, lean) = (1e-17 * (high - low), high - low, 1.0);
        for (var tries = 1; Math.BitIncrement(low) < high && high - low > finest; tries++)
        {
            var k = FirstToLeave(outside);
            var bound = outside[k] < Allowed[k].Low ? Allowed[k].Low : Allowed[k].High;
            var share = (bound - inside[k]) / (bound - inside[k] + lean * (outside[k] - bound));
            if (!(share is >= 0 and <= 1) || (tries % 4 == 0 && high - low > width / 2)) share = 0.5;
            if (tries % 4 == 0) width = high - low;
            var time = Math.Clamp(low + share * (high - low), Math.BitIncrement(low), Math.BitDecrement(high));
            watched.Measure(time, trial);
            var left = FirstToLeave(trial) >= 0;
            trial.CopyTo((left ? outside : inside).AsSpan());
            if (left) (high, lean) = (time, Math.Max(lean, 0.5) * 2);
            else (low, lean) = (time, Math.Min(lean, 2) / 2);
        }

        return high;
    }
}
