using System.Runtime.InteropServices;

namespace PoissonPlatform.Plugins.Delays;

/// <summary>
/// How arrivals divide between a buffer's entrances. Entrance 0 leads straight out, entrance 1 to the next slice end, and so on.
/// A stay between two entrances takes each in proportion to its nearness, which keeps the mean. The share that goes past an
/// entrance is then the mean of the survival function up to the next one. Shares are worked out only as far as they are needed.
/// </summary>
internal sealed class Spread(Law law, double step)
{
    // What is left of a real amount past this share goes into one last cell.
    private const double Negligible = 1e-11;

    private readonly double[] values = new double[law.Arity];
    private readonly List<double> beyond = [];
    private readonly List<double> shares = [];
    private double phase = double.NaN;
    private double shortest;
    private double longest;
    private bool isFixed;

    /// <summary>The share of stays that are negative.</summary>
    public double Negative { get; private set; }

    /// <summary>The median of the negative stays, to show in a message.</summary>
    public double NegativeStay => Math.Min(law.Quantile(values, Negative / 2), -double.Epsilon);

    /// <summary>The first entrance that anyone takes.</summary>
    public int First { get; private set; }

    /// <summary>The last entrance of all but about one in ten thousand.</summary>
    public int Last => Math.Max(First, (int)Math.Ceiling(Entrance(Math.Max(0, longest) / step, phase)));

    /// <summary>The entrances that nearly everyone takes one of.</summary>
    public double Width => (longest - Math.Max(0, shortest)) / step + 1;

    /// <summary>
    /// The stay that the buffer must have cells for. The one in ten thousand who stay longer may be kept apart.
    /// </summary>
    public static double Longest(Law law, ReadOnlySpan<double> values) => law.Quantile(values, 0.9999);

    public static string? TooLong(double stay, double step) => stay / step <= Limits.BufferCells ? null
        : $"a stay of {ExprText.Write(stay)} at a step of {ExprText.Write(step)} is past the limit of "
            + $"{Limits.BufferCells} buffer cells; use a longer step, 'by chain' or 'by entities'";

    /// <summary>A number of steps, with the rounding error of a division taken off if it is all but whole.</summary>
    public static double Snap(double steps)
    {
        var whole = Math.Round(steps);
        return Math.Abs(steps - whole) <= 1e-9 + 1e-14 * whole ? whole : steps;
    }

    /// <summary>
    /// A stay as a real entrance number, for an arrival whose slice is gone by the fraction <paramref name="phase"/>.
    /// </summary>
    public static double Entrance(double steps, double phase) => steps + phase < 1 ? steps / (1 - phase) : Snap(steps + phase);

    public bool IsFor(ReadOnlySpan<double> wanted, double wantedPhase) => phase == wantedPhase && wanted.SequenceEqual(values);

    public void Reset(ReadOnlySpan<double> wanted, double wantedPhase)
    {
        if (double.IsNaN(phase) || !wanted.SequenceEqual(values))
        {
            phase = double.NaN;
            wanted.CopyTo(values);
            (shortest, longest, Negative) = (law.Quantile(values, 0), Longest(law, values), law.Cdf(values, -double.Epsilon));
            isFixed = shortest == law.Quantile(values, 1);
            if (TooLong(longest, step) is { } refusal) throw new DrawException(refusal);
        }

        phase = wantedPhase;
        First = (int)Entrance(Math.Max(0, shortest) / step, phase);
        beyond.Clear();
        shares.Clear();
    }

    /// <summary>The stay of those who take this entrance.</summary>
    public double Stay(int entrance) => entrance == 0 ? 0 : (entrance - phase) * step;

    /// <summary>The share that takes a later entrance than this.</summary>
    public double Beyond(int entrance)
    {
        if (entrance < First) return 1 - Negative;
        while (beyond.Count <= entrance - First) beyond.Add(
            Math.Min(MeanSurvival(First + beyond.Count), Beyond(First + beyond.Count - 1)));
        return beyond[entrance - First];
    }

    /// <summary><see cref="Beyond"/> for at least so many entrances from this one, and any more that are known.</summary>
    public ReadOnlySpan<double> KnownBeyond(int entrance, int least)
    {
        Beyond(entrance + least - 1);
        return CollectionsMarshal.AsSpan(beyond)[(entrance - First)..];
    }

    /// <summary>The share of each entrance from <see cref="First"/>. They sum to 1.</summary>
    public ReadOnlySpan<double> Shares()
    {
        for (var left = shares.Count == 0 ? 1.0 : 0; left > 0;)
        {
            var entrance = First + shares.Count;
            var next = entrance < Limits.BufferCells && Beyond(entrance) > Negligible ? Beyond(entrance) : 0;
            shares.Add(left - next);
            left = next;
        }

        return CollectionsMarshal.AsSpan(shares);
    }

    private double MeanSurvival(int entrance)
    {
        if (isFixed) return Math.Clamp(Entrance(shortest / step, phase) - entrance, 0, 1);
        double from = Stay(entrance), to = Stay(entrance + 1);
        return Quadrature.Integrate(new Survival(law, values), from, to,
            (to - from) * (1e-12 * Beyond(entrance - 1) + 1e-16)) / (to - from);
    }

    private readonly struct Survival(Law law, double[] values) : IIntegrand
    {
        public double At(double x) => law.Survival(values, x);
    }
}
