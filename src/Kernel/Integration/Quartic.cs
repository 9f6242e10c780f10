namespace PoissonPlatform.Kernel.Integration;

/// <summary>A polynomial on [0, 1], lowest power first.</summary>
internal readonly record struct Quartic(double C0, double C1, double C2 = 0, double C3 = 0, double C4 = 0)
{
    /// <summary>No value on [0, 1] is further than this from the first.</summary>
    public double Swing => Math.Abs(C1) + Math.Abs(C2) + Math.Abs(C3) + Math.Abs(C4);

    private Quartic Derivative => new(C1, 2 * C2, 3 * C3, 4 * C4);

    /// <summary>The quartic through values at 0, 1/4, 1/2, 3/4 and 1, by Newton's forward differences.</summary>
    public static Quartic Through(double a, double b, double c, double d, double e)
    {
        var (ab, bc, cd, de) = (b - a, c - b, d - c, e - d);
        var (second, third, fourth) = (bc - ab, cd - 2 * bc + ab, de - 3 * cd + 3 * bc - ab);
        return new(
            a,
            4 * (ab - second / 2 + third / 3 - fourth / 4),
            16 * (second / 2 - third / 2 + 11 * fourth / 24),
            64 * (third / 6 - fourth / 4),
            256 * fourth / 24);
    }

    public double At(double x) => C0 + Rise(x);

    /// <summary>The change since 0.</summary>
    public double Rise(double x) => x * (C1 + x * (C2 + x * (C3 + x * C4)));

    public bool CurvesDown(double x) => Derivative.Derivative.At(x) < 0;

    /// <summary>Writes the turning points inside (0, 1) in rising order, and returns how many there are: three at most.</summary>
    public int Turns(Span<double> points) => Derivative.Roots(points);

    /// <summary>The least and the greatest value between two places.</summary>
    public (double Least, double Greatest) Range(double from, double to)
    {
        var (first, last) = (At(from), At(to));
        var (least, greatest) = first <= last ? (first, last) : (last, first);
        if (from == to || Math.Abs(C1) >= Derivative.Swing) return (least, greatest);
        Span<double> turns = stackalloc double[3];
        foreach (var turn in turns[..Turns(turns)])
        {
            if (turn > from && turn < to) (least, greatest) = (Math.Min(least, At(turn)), Math.Max(greatest, At(turn)));
        }

        return (least, greatest);
    }

    // A polynomial is monotone between its turning points, so each such stretch holds one root at most.
    private int Roots(Span<double> roots)
    {
        if (!(Math.Abs(C0) < Swing)) return 0;
        Span<double> ends = stackalloc double[4];
        var stretches = Turns(ends) + 1;
        ends[stretches - 1] = 1;
        var (count, low) = (0, 0.0);
        foreach (var high in ends[..stretches])
        {
            if ((At(low), At(high)) is ( < 0, > 0) or ( > 0, < 0)) roots[count++] = Root(low, high);
            low = high;
        }

        return count;
    }

    /// <summary>The root in a bracket, by Newton's method, which falls back on bisection whenever it would leave.</summary>
    public double Root(double low, double high)
    {
        var (first, last, slope) = (At(low), At(high), Derivative);
        if (first == 0) return low;
        if (last == 0 || first < 0 == last < 0) return high;
        var x = low + (high - low) * first / (first - last);
        for (var i = 0; i < 100; i++)
        {
            var value = At(x);
            if (value < 0 == first < 0) low = x;
            else high = x;
            var next = x - value / slope.At(x);
            if (Math.Abs(next - x) <= 1e-9 * x) return Math.Clamp(next, low, high);
            x = next > low && next < high ? next : (low + high) / 2;
        }

        return x;
    }
}
