using PoissonPlatform.Kernel.Persistence;

namespace PoissonPlatform.Kernel.Integration;

/// <summary>The path over one step: for each component, a quartic in the fraction of the step that has gone.</summary>
internal sealed class Arc(int size)
{
    private double length;

    public double Start { get; private set; }

    public double End { get; private set; }

    /// <summary>Each component's path. Its constant term is the value at <see cref="Start"/>.</summary>
    public Quartic[] Paths { get; } = new Quartic[size];

    /// <summary>The values at <see cref="End"/>, free of the polynomial's rounding.</summary>
    public double[] Last { get; } = new double[size];

    /// <summary>Sets its ends, and the time over which the fraction runs from 0 to 1, if that is longer than the step.</summary>
    public void Cover(double start, double end, double? over = null) => (Start, End, length) = (start, end, over ?? end - start);

    public double Fraction(double time) => (time - Start) / length;

    public double Read(double time, int component) => time == End ? Last[component] : Paths[component].At(Fraction(time));

    public void Read(double time, Span<double> state)
    {
        if (time == End)
        {
            Last.CopyTo(state);
            return;
        }

        var fraction = Fraction(time);
        for (var i = 0; i < Paths.Length; i++) state[i] = Paths[i].At(fraction);
    }

    /// <summary>
    /// The first time in a stretch at which a component is 0 or past it, going up (1) or down (-1); or infinity.
    /// </summary>
    public double FirstZero(int component, int direction, double from, double to)
    {
        var path = Paths[component];
        if (-direction * path.C0 > 1.001 * path.Swing) return double.PositiveInfinity;
        bool IsPast(double time) => direction * Read(time, component) >= 0;
        if (IsPast(from)) return from;

        Span<double> turns = stackalloc double[3];
        foreach (var turn in turns[..path.Turns(turns)])
        {
            var time = Start + turn * length;
            if (time > from && time < to && IsPast(time)) to = time;
        }

        if (!IsPast(to)) return double.PositiveInfinity;
        var root = Math.Clamp(Start + length * path.Root(Fraction(from), Fraction(to)), from, to);
        for (var nudge = Math.BitIncrement(root) - root; !IsPast(root); nudge *= 2) root = Math.Min(to, root + nudge);
        return root;
    }

    public void SaveOrRestore(Snapshot snapshot)
    {
        Cover(snapshot.SaveOrRestore(Start), snapshot.SaveOrRestore(End), snapshot.SaveOrRestore(length));
        snapshot.SaveOrRestore(Paths);
        snapshot.SaveOrRestore(Last);
    }
}
