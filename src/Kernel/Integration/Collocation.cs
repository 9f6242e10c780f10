using System.Numerics;

namespace PoissonPlatform.Kernel.Integration;

/// <summary>
/// Solves the stage equations of three-stage Radau IIA by simplified Newton iterations. A change of basis splits them into
/// one real and one complex system (Hairer and Wanner, Solving Ordinary Differential Equations II, IV.8).
/// </summary>
internal sealed class Collocation(IOdeSystem system, int size, Tolerance tolerance)
{
    /// <summary>The first two stages' places in the step, (4 ∓ √6) / 10. The third is at its end.</summary>
    public const double Early = 0.15505102572168219, Late = 0.64494897427831781;

    private const int MostIterations = 7;

    // The eigenvalues of the inverse of the method's matrix.
    private const double RealRoot = 3.6378342527444957;
    private static readonly Complex ComplexRoot = new(2.6810828736277521, 3.0504301992474106);

    private readonly ShiftedMatrix complex = new(size, complex: true);
    private readonly double[] f1 = new double[size], f2 = new double[size], f3 = new double[size], point = new double[size];
    private readonly double enough = Math.Max(10 * Tolerance.Rounding / (tolerance.Relative + 1e-14), 0.003);

    /// <summary>Each stage's change from the step's start: a guess before <see cref="Solve"/>, the answer after it.</summary>
    public double[] Z1 { get; } = new double[size];

    public double[] Z2 { get; } = new double[size];

    public double[] Z3 { get; } = new double[size];

    public ShiftedMatrix Real { get; } = new(size, complex: false);

    /// <summary>The ratio of the last two corrections. Near 0 while the Jacobian is good.</summary>
    public double Contraction { get; private set; }

    /// <summary>The component with the largest last correction.</summary>
    public int Worst { get; private set; }

    public void Factor(double h, Jacobian jacobian)
    {
        Real.Factor(RealRoot / h, jacobian.Values);
        complex.Factor(ComplexRoot / h, jacobian.Values);
    }

    /// <summary>Whether the iterations converged.</summary>
    public bool Solve(double t, double end, double[] y)
    {
        var (h, last) = (end - t, 0.0);
        Contraction = 0;
        for (var iteration = 0; iteration < MostIterations; iteration++)
        {
            Stage(t + Early * h, y, Z1, f1);
            Stage(t + Late * h, y, Z2, f2);
            Stage(end, y, Z3, f3);
            var correction = Correct(h, y);
            if (!double.IsFinite(correction)) return false;
            if (correction <= 0.01 * enough) return true;
            if (iteration > 0)
            {
                Contraction = correction / last;
                if (Contraction >= 1) return correction <= enough;
                if (Contraction / (1 - Contraction) * correction <= enough) return true;
            }

            last = correction;
        }

        return false;
    }

    private static (double, double, double) ToEigenbasis(double a, double b, double c) => (
        4.3255798900631554 * a + 0.33919925181580987 * b + 0.54177053993587487 * c,
        -4.1787185915519047 * a - 0.32768282076106239 * b + 0.47662355450055045 * c,
        -0.50287263494578688 * a + 2.5719269498556054 * b - 0.59603920482822492 * c);

    private static (double, double, double) FromEigenbasis(double a, double b, double c) => (
        0.091232394870892943 * a - 0.14125529502095421 * b - 0.030029194105147424 * c,
        0.24171793270710702 * a + 0.20412935229379993 * b + 0.38294211275726194 * c,
        0.96604818261509294 * a + b);

    private void Stage(double time, double[] y, double[] change, double[] slope)
    {
        for (var i = 0; i < size; i++) point[i] = y[i] + change[i];
        system.Derive(time, point, slope);
    }

    // One Newton step. Returns its size as a share of the tolerance.
    private double Correct(double h, double[] y)
    {
        var (real, pair) = (RealRoot / h, ComplexRoot / h);
        for (var i = 0; i < size; i++)
        {
            var (g1, g2, g3) = ToEigenbasis(f1[i], f2[i], f3[i]);
            var (w1, w2, w3) = ToEigenbasis(Z1[i], Z2[i], Z3[i]);
            var turned = pair * new Complex(w2, w3);
            (f1[i], f2[i], f3[i]) = (g1 - real * w1, g2 - turned.Real, g3 - turned.Imaginary);
        }

        Real.Solve(f1);
        complex.Solve(f2, f3);
        var largest = 0.0;
        for (var i = 0; i < size; i++)
        {
            var (d1, d2, d3) = FromEigenbasis(f1[i], f2[i], f3[i]);
            (Z1[i], Z2[i], Z3[i]) = (Z1[i] + d1, Z2[i] + d2, Z3[i] + d3);
            var share = Math.Max(Math.Abs(d1), Math.Max(Math.Abs(d2), Math.Abs(d3)))
                / tolerance.Of(Math.Max(Math.Abs(y[i]), Math.Abs(y[i] + Z3[i])));
            if (share > largest) Worst = i;
            largest = Math.Max(largest, share);
        }

        return largest;
    }
}
