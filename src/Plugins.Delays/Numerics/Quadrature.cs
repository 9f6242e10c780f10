namespace PoissonPlatform.Plugins.Delays;

/// <summary>A function to integrate. It may hold spans.</summary>
internal interface IIntegrand
{
    double At(double x);
}

/// <summary>Adaptive integration of bounded functions that may jump, as a distribution function does.</summary>
internal static class Quadrature
{
    // An uneven split, so that no staircase with even steps can pass for a smooth curve.
    private const double Split = 0.4472;
    private static readonly double Node = (1 - Math.Sqrt(0.2)) / 2;

    /// <summary>The integral from a to b. Each piece is refined until it changes by less than the tolerance.</summary>
    public static double Integrate<T>(T f, double a, double b, double tolerance) where T : IIntegrand, allows ref struct
    {
        double fa = f.At(a), fb = f.At(b);
        return Refine(f, (a, fa), (b, fb), Lobatto(f, (a, fa), (b, fb)), tolerance, 70);
    }

    private static double Refine<T>(T f, (double X, double F) a, (double X, double F) b, double whole, double tolerance,
        int depth)
        where T : IIntegrand, allows ref struct
    {
        var x = a.X + Split * (b.X - a.X);
        var middle = (x, f.At(x));
        double left = Lobatto(f, a, middle), right = Lobatto(f, middle, b);
        return depth > 0 && x > a.X && Math.Abs(left + right - whole) > tolerance + 1e-13 * Math.Abs(whole)
            ? Refine(f, a, middle, left, tolerance, depth - 1) + Refine(f, middle, b, right, tolerance, depth - 1)
            : left + right;
    }

    // The four-point rule. It reads both ends, so it sees a jump anywhere between them.
    private static double Lobatto<T>(T f, (double X, double F) a, (double X, double F) b) where T : IIntegrand, allows ref struct
    {
        var width = b.X - a.X;
        return width * (a.F + b.F + 5 * (f.At(a.X + Node * width) + f.At(b.X - Node * width))) / 12;
    }
}
