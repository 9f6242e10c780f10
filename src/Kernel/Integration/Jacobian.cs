using PoissonPlatform.Kernel.Persistence;

namespace PoissonPlatform.Kernel.Integration;

/// <summary>The matrix of partial derivatives, by forward differences, stored by columns.</summary>
internal sealed class Jacobian(IOdeSystem system, int size, Tolerance tolerance)
{
    private const double RootOfRounding = 1.4901161193847656e-8;
    private readonly double[] probe = new double[size], image = new double[size];

    public double[] Values { get; } = new double[size * size];

    /// <summary>An estimate of the largest eigenvalue's size.</summary>
    public double FastestRate { get; private set; }

    public void Evaluate(double time, double[] state, double[] slope, double step)
    {
        state.CopyTo(probe.AsSpan());
        for (var j = 0; j < size; j++)
        {
            // A component near 0 is moved in proportion to what the step will do to it, or else to its tolerance.
            var reach = Math.Max(Math.Abs(state[j]), Math.Min(Math.Abs(step * slope[j]), 1e6 * tolerance.Of(0)));
            probe[j] = state[j] + Math.Max(RootOfRounding * reach, 1e-3 * tolerance.Of(0));
            system.Derive(time, probe, image);
            var shift = probe[j] - state[j];
            for (var i = 0; i < size; i++)
            {
                var partial = (image[i] - slope[i]) / shift;
                Values[j * size + i] = double.IsFinite(partial) ? partial : 0;
            }

            probe[j] = state[j];
        }

        FastestRate = PowerMethod();
    }

    public void SaveOrRestore(Snapshot snapshot)
    {
        snapshot.SaveOrRestore(Values);
        FastestRate = snapshot.SaveOrRestore(FastestRate);
    }

    // The growth over the last two products, since a complex pair of eigenvalues makes single ones swing.
    private double PowerMethod()
    {
        for (var i = 0; i < size; i++) probe[i] = 1 + i * 0.618 % 1;
        double growth = 0, before = 0;
        for (var round = 0; round < 8; round++)
        {
            Array.Clear(image);
            for (var j = 0; j < size; j++) Elimination.Subtract(image, probe[j], Values.AsSpan(j * size, size));
            (before, growth) = (growth, 0);
            foreach (var value in image) growth = Math.Max(growth, Math.Abs(value));
            if (growth == 0) return 0;
            for (var i = 0; i < size; i++) probe[i] = image[i] / growth;
        }

        return Math.Sqrt(growth) * Math.Sqrt(before);
    }
}
