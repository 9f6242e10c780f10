using PoissonPlatform.Kernel.Persistence;
using static PoissonPlatform.Kernel.Integration.Collocation;

namespace PoissonPlatform.Kernel.Integration;

/// <summary>
/// The implicit Radau IIA method of order 5, for stiff systems. It keeps its Jacobian and factors while they serve,
/// also across restarts, and its dense output is the collocation cubic.
/// </summary>
internal sealed class Radau(IOdeSystem system, int size, Tolerance tolerance)
{
    private const double RootOfSix = 2.449489742783178;

    private readonly Jacobian jacobian = new(system, size, tolerance);
    private readonly Collocation stages = new(system, size, tolerance);
    private readonly Quartic[] previous = new Quartic[size];
    private readonly double[] error = new double[size], point = new double[size];
    private double previousStep, factoredStep;
    private bool hasJacobian, jacobianIsFresh;

    /// <summary>The component with the largest error in the last try.</summary>
    public int Worst { get; private set; }

    public double FastestRate => jacobian.FastestRate;

    /// <summary>Forgets the Jacobian.</summary>
    public void Reset() => (hasJacobian, jacobianIsFresh, previousStep) = (false, false, 0);

    /// <summary>Forgets the last step, which a jump has made useless as a guess.</summary>
    public void Restart() => (jacobianIsFresh, previousStep) = (false, 0);

    /// <summary>
    /// Tries a step, and returns its error as a share of the tolerance: infinite if the stages cannot be solved.
    /// </summary>
    public double Try(double t, double end, double[] y, double[] slope)
    {
        var h = end - t;
        while (true)
        {
            if (!hasJacobian)
            {
                jacobian.Evaluate(t, y, slope, h);
                (hasJacobian, jacobianIsFresh, factoredStep) = (true, true, 0);
            }

            if (Math.Abs(h - factoredStep) > 1e-4 * h) stages.Factor(factoredStep = h, jacobian);
            for (var i = 0; i < size; i++)
                (stages.Z1[i], stages.Z2[i], stages.Z3[i]) = (Guess(i, Early * h), Guess(i, Late * h), Guess(i, h));
            if (stages.Solve(t, end, y)) return Math.Max(StepError(t, h, y, slope), DenseError(h, y));
            Worst = stages.Worst;
            if (jacobianIsFresh) return double.PositiveInfinity;
            hasJacobian = false;
        }
    }

    /// <summary>Writes the last try's path.</summary>
    public void Trace(double[] y, Arc arc)
    {
        for (var i = 0; i < size; i++)
        {
            // Divided differences over 0 and the three stages, turned into powers.
            var (a, b, c) = (stages.Z1[i] / Early, stages.Z2[i] / Late, stages.Z3[i]);
            var ab = (b - a) / (Late - Early);
            var cubic = ((c - b) / (1 - Late) - ab) / (1 - Early);
            arc.Paths[i] = new(y[i], a - Early * (ab - Late * cubic), ab - (Early + Late) * cubic, cubic);
            arc.Last[i] = y[i] + c;
        }
    }

    /// <summary>Keeps the traced step, and gives the slope at its end.</summary>
    public void Accept(double[] slope, Arc arc)
    {
        arc.Paths.CopyTo(previous.AsSpan());
        system.Derive(arc.End, arc.Last, slope);
        (previousStep, jacobianIsFresh) = (arc.End - arc.Start, false);

        // A large system's Jacobian costs far more than a few extra iterations.
        if (stages.Contraction > (size > 20 ? 0.1 : 0.01)) hasJacobian = false;
    }

    public void SaveOrRestore(Snapshot snapshot)
    {
        (hasJacobian, jacobianIsFresh) = (snapshot.SaveOrRestore(hasJacobian), snapshot.SaveOrRestore(jacobianIsFresh));
        (previousStep, factoredStep) = (snapshot.SaveOrRestore(previousStep), snapshot.SaveOrRestore(factoredStep));
        snapshot.SaveOrRestore(previous);
        jacobian.SaveOrRestore(snapshot);
        if (snapshot.IsRestoring && factoredStep > 0) stages.Factor(factoredStep, jacobian);
    }

    private double Guess(int i, double ahead) =>
        previousStep == 0 ? 0 : previous[i].Rise(1 + ahead / previousStep) - previous[i].Rise(1);

    // The embedded estimate, damped by the real matrix. Just after a jump it overstates, so it is then damped twice.
    private double StepError(double t, double h, double[] y, double[] slope)
    {
        slope.CopyTo(error.AsSpan());
        var share = Damp(h, y);
        if (!(share > 1) || previousStep != 0) return share;
        for (var i = 0; i < size; i++) point[i] = y[i] + error[i];
        system.Derive(t, point, error);
        return Damp(h, y);
    }

    private double Damp(double h, double[] y)
    {
        for (var i = 0; i < size; i++)
            error[i] += ((-13 - 7 * RootOfSix) * stages.Z1[i] + (-13 + 7 * RootOfSix) * stages.Z2[i] - stages.Z3[i]) / (3 * h);
        stages.Real.Solve(error);
        var largest = 0.0;
        for (var i = 0; i < size; i++)
        {
            var share = Math.Abs(error[i]) / Allowance(i, y);
            if (share > largest) Worst = i;
            largest = Math.Max(largest, share);
        }

        return largest;
    }

    // A very stiff component is right at the stages however long the step, but the cubic between them need not be.
    // The first stage's distance from the previous cubic gives the fourth divided difference, and so the cubic's error.
    private double DenseError(double h, double[] y)
    {
        if (previousStep == 0) return 0;
        var ratio = previousStep / h;
        var weight = 0.0183 / (Early * (Early + ratio * (1 - Late)) * (Early + ratio * (1 - Early)) * (Early + ratio));
        var largest = 0.0;
        for (var i = 0; i < size; i++)
            largest = Math.Max(largest, Math.Abs(stages.Z1[i] - Guess(i, Early * h)) / Allowance(i, y));
        return Math.Min(weight, 10) * largest;
    }

    private double Allowance(int i, double[] y) => tolerance.Of(Math.Max(Math.Abs(y[i]), Math.Abs(y[i] + stages.Z3[i])));
}
